package whittle.internal.engine.roster;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.agrona.BitUtil;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.selection.RosterSelector;

/**
 * The slots of any roster, under any policy. Each user gets 16 random bits, and a search with no
 * branch on them finds its outcome. If they equal the leading bits of a tail, more are drawn, so
 * the law is exact.
 */
final class TableSlots extends Slots {
  /** So many users' random bits are drawn at once. */
  private static final int BLOCK = 1024;

  private static final int STATE = (1 << RosterTables.STATE_BITS) - 1;
  private static final VarHandle DRAWS =
      MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.LITTLE_ENDIAN);

  private final byte[] served;
  private final RosterDelays delays;
  private final int[] states;
  private final RosterSelector selector;

  private final RosterTables tables;
  private final int[] firstCells;
  private final UserTotals totals;
  private final UniformRandomProvider random;
  private final byte[] draws;

  TableSlots(
      RosterSetup setup,
      int[] states,
      RosterSelector selector,
      RosterDelays delays,
      UserTotals totals,
      UniformRandomProvider random) {
    this.states = states;
    this.served = new byte[states.length];
    this.selector = selector;
    this.delays = delays;
    this.tables = setup.tables;
    this.firstCells = setup.cells.firstOfUser();
    this.totals = totals;
    this.random = random;
    draws =
        new byte[BitUtil.align(Character.BYTES * Math.min(BLOCK, firstCells.length), Long.BYTES)];
  }

  @Override
  int[] states() {
    return states;
  }

  @Override
  byte[] served() {
    return served;
  }

  @Override
  void run(CellRegrets regrets, double discount) {
    servedUsers = selector.select(states, served);
    delays.send(states, served);
    cost = 0;
    unweightedCost = 0;
    regret = 0;
    sent = 0;
    dropped = 0;
    for (int from = 0; from < states.length; from += BLOCK) {
      int to = Math.min(states.length, from + BLOCK);
      charge(from, to, regrets, discount);
      random.nextBytes(draws);
      advance(from, to);
    }
    delays.arrive(states);
  }

  private void charge(int from, int to, CellRegrets regrets, double discount) {
    double[] costs = tables.costs;
    int[] costsAt = tables.costsAt;
    double[] weights = tables.constants.weights();
    double[] paid = totals.cost;
    long[] servedSlots = totals.served;
    byte[] flags = regrets.flags;
    double plain = 0;
    double weighted = 0;
    for (int user = from; user < to; user++) {
      int state = states[user];
      int action = served[user];
      double own = costs[costsAt[user] + 2 * state + action];
      plain += own;
      if (weights.length > 0) {
        weighted += weights[user] * own;
      }
      paid[user] += discount * own;
      servedSlots[user] += action;
      int cell = firstCells[user] + state;
      if ((flags[cell] & (action + 1)) != 0) {
        regret += regrets.sizes[cell];
      }
    }
    unweightedCost += plain;
    cost += weights.length > 0 ? weighted : plain;
  }

  private void advance(int from, int to) {
    int[] shapes = tables.shapes;
    int[] shapeAt = tables.shapeAt;
    int[] tailsAt = tables.tailsAt;
    boolean hasPackets = tables.hasPackets;
    for (int user = from; user < to; user++) {
      int shape = shapeAt[user];
      int row = shape + RosterTables.PER_ROW * (2 * states[user] + served[user]);
      int draw = (char) DRAWS.get(draws, Character.BYTES * (user - from));
      int outcome =
          outcome(
              tailsAt[user] + shapes[row + RosterTables.LAW],
              shapes[row + RosterTables.OUTCOMES],
              draw);
      int entry = shapes[shape + shapes[row + RosterTables.TARGETS] + outcome];
      states[user] = entry & STATE;
      if (hasPackets) {
        countPackets(
            user, served[user], shapes[row + RosterTables.SENT], entry >>> RosterTables.STATE_BITS);
      }
    }
  }

  private void countPackets(int user, int action, int sending, int lost) {
    totals.sent[user] += sending;
    totals.dropped[user] += lost;
    totals.wasted[user] += action & (sending - 1) >>> 31;
    sent += sending;
    dropped += lost;
  }

  private int outcome(int law, int outcomes, int draw) {
    char[] leading = tables.leadingBits;
    int outcome = 0;
    for (int left = outcomes; left > 1; ) {
      int half = left >>> 1;
      int lead = draw - leading[law + outcome + half - 1];
      if (lead == 0) {
        return refine(law, outcomes, draw);
      }
      outcome += half & lead >> 31;
      left -= half;
    }
    return outcome;
  }

  private int refine(int law, int outcomes, int draw) {
    long fine = random.nextLong() >>> (Long.SIZE - RosterTables.FINE_BITS);
    long whole = Math.min((long) draw << RosterTables.FINE_BITS | fine, Long.MAX_VALUE - 1);
    int outcome = 0;
    while (outcome < outcomes - 1 && whole < tables.tails[law + outcome]) {
      outcome++;
    }
    return outcome;
  }
}
