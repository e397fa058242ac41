package whittle.internal.engine.roster;

/** Serves and moves the users of a roster, and adds each one's part to its {@link UserTotals}. */
abstract class Slots {
  // The last slot's sums over the users. The regret is without that of unused channels.
  double cost;
  double unweightedCost;
  double regret;
  long servedUsers;
  long sent;
  long dropped;

  /** Runs a slot. Each user's total gains its cost times the discount. */
  abstract void run(CellRegrets regrets, double discount);

  /** Returns each user's state. */
  abstract int[] states();

  /** Returns 1 for each user whom the last slot served. */
  abstract byte[] served();

  /** Brings the totals up to date. */
  void flush() {}
}
