package whittle.internal.engine.roster;

import java.util.List;
import java.util.function.Consumer;
import whittle.internal.engine.Accounts;
import whittle.internal.engine.DelayCounts;
import whittle.internal.random.Streams;
import whittle.internal.selection.RosterSelector;
import whittle.internal.threads.Cancellation;

/**
 * Takes the users of a roster through their slots, on one thread. A step allocates nothing. In its
 * accounts all the users are one class, and each user's own sums are in {@link #totals}.
 */
public final class RosterEngine implements Accounts {
  private final RosterSetup setup;
  private final RosterSelector selector;
  private final RosterMover mover;
  private final RosterDelays delays;
  private final UserTotals totals;
  private final int[] states;
  private final byte[] served;
  private double regret;
  private double classCost;
  private double sent;
  private double dropped;

  /** Places the users, and follows the packets of up to so many. */
  public RosterEngine(RosterSetup setup, long seed, int delayUsers) {
    Streams streams = new Streams(seed);
    this.setup = setup;
    selector = setup.selector(streams.next());
    states = setup.start.draw(streams.next());
    served = new byte[states.length];
    totals = new UserTotals(states.length, setup.tables.hasPackets);
    mover = new RosterMover(setup, totals, streams.next());
    delays = new RosterDelays(setup, delayUsers, states);
    clearTotals();
  }

  /** Runs a slot of the long run. */
  public void step() {
    step(setup.regrets(0), 1);
  }

  /** Runs a slot with these regrets, which counts for so much in the users' totals. */
  public void step(CellRegrets regrets, double discount) {
    Cancellation.check();
    long unused = setup.population.channels() - selector.select(states, served);
    delays.send(states, served);
    mover.move(states, served, regrets, discount);
    delays.arrive(states);
    regret = mover.regret + regrets.price * (double) unused;
    classCost += setup.tables.hasPackets ? mover.unweightedCost : mover.cost;
    sent += (double) mover.sent;
    dropped += (double) mover.dropped;
  }

  /** Returns each user's state, in the engine's own array. */
  public int[] states() {
    return states;
  }

  /** Returns 1 for each user whom the last slot served, likewise. */
  public byte[] served() {
    return served;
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
    addLengths(1);
    reader.accept(totals);
    clearTotals();
  }

  private void clearTotals() {
    totals.clear();
    addLengths(-1);
  }

  private void addLengths(int sign) {
    for (int user = 0; user < totals.growth.length; user++) {
      totals.growth[user] += sign * (long) setup.cost(user, states[user], 0);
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
    return states.length;
  }

  @Override
  public double cost() {
    return mover.cost / states.length;
  }

  @Override
  public double regret() {
    return regret / states.length;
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
