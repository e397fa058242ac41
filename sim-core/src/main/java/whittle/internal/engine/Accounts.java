package whittle.internal.engine;

/** The last slot's cost and regret, and each class's totals since the accounts were opened. */
public interface Accounts {
  int classes();

  long users(int userClass);

  /** Returns the last slot's cost per user. */
  double cost();

  /** Returns the last slot's regret per user. */
  double regret();

  /** Returns the class's unweighted cost, or its queue lengths, summed over users and slots. */
  double classCost(int userClass);

  double sent(int userClass);

  /** Returns the class's drops, apart from {@link whittle.internal.arm.Packets#foldedPackets}. */
  double dropped(int userClass);
}
