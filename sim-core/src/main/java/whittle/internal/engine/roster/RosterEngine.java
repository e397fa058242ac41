package whittle.internal.engine.roster;

import java.util.List;
import java.util.function.Consumer;
import whittle.internal.engine.Accounts;
import whittle.internal.engine.DelayCounts;
import whittle.internal.random.Streams;
import whittle.internal.threads.Cancellation;

/**
 * Takes the users of a roster through their slots, on one thread. A step allocates nothing. In its
 * accounts all the users are one class, and each user's own sums are in {@link #totals}.
 */
public final class RosterEngine implements Accounts {
  private final RosterSetup setup;
  private final Slots slots;
  private final RosterDelays delays;
  private final UserTotals totals;
  private final int users;
  private double regret;
  private double classCost;
  private double sent;
  private double dropped;

  /** Places the users, and follows the packets of up to so many. */
  public RosterEngine(RosterSetup setup, long seed, int delayUsers) {
    Streams streams = new Streams(seed);
    this.setup = setup;
    int[] states = setup.start.draw(streams.next());
    users = states.length;
    totals = new UserTotals(users, setup.tables.hasPackets);
    delays = new RosterDelays(setup, delayUsers, states);
    slots = setup.slots(states, delays, totals, streams);
    clearTotals();
  }

  /** Runs a slot of the long run. */
  public void step() {
    step(setup.regrets(0), 1);
  }

  /** Runs a slot with these regrets, which counts for so much in the users' totals. */
  public void step(CellRegrets regrets, double discount) {
    Cancellation.check();
    slots.run(regrets, discount);
    regret =
        slots.regret + regrets.price * (double) (setup.population.channels() - slots.servedUsers);
    classCost += setup.tables.hasPackets ? slots.unweightedCost : slots.cost;
    sent += (double) slots.sent;
    dropped += (double) slots.dropped;
  }

  /** Returns each user's state. Unless the policy has ranks, this is the engine's own array. */
  public int[] states() {
    return slots.states();
  }

  /** Returns 1 for each user whom the last slot served, likewise. */
  public byte[] served() {
    return slots.served();
  }

  /** Sets the accounts and the users' totals to 0. */
  public void openAccounts() {
    classCost = 0;
    sent = 0;
    dropped = 0;
    clearTotals();
  }

  /** Shows each user's totals since the last call, and then sets them to 0. */
  public void takeTotals(Consumer<UserTotals> reader) {
    slots.flush();
    addLengths(1);
    reader.accept(totals);
    clearTotals();
  }

  private void clearTotals() {
    slots.flush();
    totals.clear();
    addLengths(-1);
  }

  private void addLengths(int sign) {
    for (int user = 0; user < totals.growth.length; user++) {
      totals.growth[user] += sign * (long) setup.cost(user, slots.states()[user], 0);
    }
  }

  /** Returns the delays since the last call: of all the followed users, and then of each. */
  public List<DelayCounts> takeDelays() {
    return delays.take();
  }

  @Override
  public int classes() {
    return 1;
  }

  @Override
  public long users(int userClass) {
    return users;
  }

  @Override
  public double cost() {
    return slots.cost / users;
  }

  @Override
  public double regret() {
    return regret / users;
  }

  /** Arms' costs are of no one kind, so theirs is weighted. */
  @Override
  public double classCost(int userClass) {
    return classCost;
  }

  @Override
  public double sent(int userClass) {
    return sent;
  }

  @Override
  public double dropped(int userClass) {
    return dropped;
  }
}
