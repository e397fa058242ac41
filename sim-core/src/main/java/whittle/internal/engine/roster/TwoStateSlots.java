package whittle.internal.engine.roster;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.Xoshiro256;
import whittle.internal.selection.TwoStateRanks;

/**
 * The slots of {@link TwoStateTables}, with a bit for each user. A user's draw is compared with its
 * chance digit by digit, from the first, and one word of random bits gives 64 users their next
 * digit.
 */
final class TwoStateSlots extends Slots {
  private static final int ROWS = TwoStateTables.ROWS;
  private static final int PLANES = TwoStateTables.PLANES;

  /** So many words' random bits are drawn at once. */
  private static final int BLOCK = 32;

  /** A user's slots in state 1, its served ones, and those that are both. */
  private static final int COUNTERS = 3;

  /** Each counter is a byte. */
  private static final int MOST_COUNTED = 255;

  /** By eight bits: each as a byte. */
  private static final long[] AS_BYTES =
      IntStream.range(0, 1 << Byte.SIZE)
          .mapToLong(
              bits ->
                  IntStream.range(0, Byte.SIZE)
                      .mapToLong(bit -> (long) (bits >> bit & 1) << (Byte.SIZE * bit))
                      .sum())
          .toArray();

  private final RosterTables tables;
  private final TwoStateTables bits;
  private final int[] firstCells;
  private final TwoStateRanks selector;
  private final UserTotals totals;
  private final UniformRandomProvider random;
  private final byte[] draws;
  private final int users;
  private final long[] states;
  private final long[] served;

  /** By eight users, and then by counter. */
  private final long[] counters;

  private int counted;

  TwoStateSlots(
      RosterSetup setup,
      TwoStateTables bits,
      int[] start,
      TwoStateRanks selector,
      UserTotals totals,
      UniformRandomProvider random) {
    this.tables = setup.tables;
    this.bits = bits;
    this.firstCells = setup.cells.firstOfUser();
    this.selector = selector;
    this.totals = totals;
    this.random = random;
    users = start.length;
    states = new long[(users - 1) / Long.SIZE + 1];
    served = new long[states.length];
    counters = new long[COUNTERS * ((users - 1) / Byte.SIZE + 1)];
    draws = new byte[Math.min(BLOCK, states.length) * PLANES * Long.BYTES];
    for (int user = 0; user < users; user++) {
      states[user / Long.SIZE] |= (long) start[user] << user;
    }
  }

  @Override
  int[] states() {
    return IntStream.range(0, users).map(user -> bit(states, user)).toArray();
  }

  @Override
  byte[] served() {
    byte[] mask = new byte[users];
    for (int user = 0; user < users; user++) {
      mask[user] = (byte) bit(served, user);
    }
    return mask;
  }

  private static int bit(long[] words, int user) {
    return (int) (words[user >>> 6] >>> user) & 1;
  }

  /** The long run has no discount. */
  @Override
  void run(CellRegrets regrets, double discount) {
    servedUsers = selector.select(states, served);
    cost = bits.costAlike ? costByCounts() : costByUsers();
    regret = regret(regrets);
    count();
    for (int first = 0; first < states.length; first += BLOCK) {
      random.nextBytes(draws);
      for (int word = first; word < Math.min(states.length, first + BLOCK); word++) {
        states[word] = next(word, (word - first) * PLANES);
      }
    }
  }

  private double costByCounts() {
    long high = 0;
    long both = 0;
    for (int word = 0; word < states.length; word++) {
      high += Long.bitCount(states[word]);
      both += Long.bitCount(states[word] & served[word]);
    }
    return cost(0, users, high, servedUsers, both);
  }

  /**
   * Returns the cost at one user's prices of so many slots, of which so many are in state 1,
   * served, and both.
   */
  private double cost(int user, long all, long high, long active, long both) {
    return (double) (all - high - active + both) * tables.cost(user, 0, 0)
        + (double) (active - both) * tables.cost(user, 0, 1)
        + (double) (high - both) * tables.cost(user, 1, 0)
        + (double) both * tables.cost(user, 1, 1);
  }

  private double costByUsers() {
    double sum = 0;
    for (int user = 0; user < users; user++) {
      sum +=
          tables.constants.weight(user) * tables.cost(user, bit(states, user), bit(served, user));
    }
    return sum;
  }

  private double regret(CellRegrets regrets) {
    double sum = 0;
    for (int word = 0; word < states.length; word++) {
      for (long left = ofRow(bits.regretful, word * ROWS, states[word], served[word]);
          left != 0;
          left &= left - 1) {
        int user = word * Long.SIZE + Long.numberOfTrailingZeros(left);
        sum += regrets.sizes[firstCells[user] + bit(states, user)];
      }
    }
    return sum;
  }

  /** Returns each user's bit from whichever of four words is that of its row. */
  private static long ofRow(long[] table, int at, long state, long action) {
    long low = table[at] ^ ((table[at] ^ table[at + 1]) & action);
    long high = table[at + 2] ^ ((table[at + 2] ^ table[at + 3]) & action);
    return low ^ ((low ^ high) & state);
  }

  private void count() {
    for (int eight = 0, at = 0; at < counters.length; eight++, at += COUNTERS) {
      int high = (int) (states[eight >>> 3] >>> (Byte.SIZE * eight)) & 0xFF;
      int active = (int) (served[eight >>> 3] >>> (Byte.SIZE * eight)) & 0xFF;
      counters[at] += AS_BYTES[high];
      counters[at + 1] += AS_BYTES[active];
      counters[at + 2] += AS_BYTES[high & active];
    }
    if (++counted == MOST_COUNTED) {
      flush();
    }
  }

  @Override
  void flush() {
    for (int user = 0; counted > 0 && user < users; user++) {
      int at = COUNTERS * (user / Byte.SIZE);
      int shift = Byte.SIZE * user;
      long active = counters[at + 1] >>> shift & 0xFF;
      totals.cost[user] +=
          cost(
              user,
              counted,
              counters[at] >>> shift & 0xFF,
              active,
              counters[at + 2] >>> shift & 0xFF);
      totals.served[user] += active;
    }
    Arrays.fill(counters, 0);
    counted = 0;
  }

  /** The chances of a last word's spare bits are 0, so those stay 0. */
  private long next(int word, int firstDraw) {
    long state = states[word];
    long action = served[word];
    long below = 0;
    long equal = -1;
    for (int digit = 0; digit < PLANES; digit++) {
      long chance = ofRow(bits.planes, (word * PLANES + digit) * ROWS, state, action);
      long draw = Xoshiro256.longAt(draws, firstDraw + digit);
      below |= equal & chance & ~draw;
      equal &= ~(chance ^ draw);
    }
    for (; equal != 0; equal &= equal - 1) {
      int user = word * Long.SIZE + Long.numberOfTrailingZeros(equal);
      if (user < users && isBelowInOtherDigits(user)) {
        below |= Long.lowestOneBit(equal);
      }
    }
    return below;
  }

  private boolean isBelowInOtherDigits(int user) {
    long mask = (1L << TwoStateTables.OTHER_DIGITS) - 1;
    return Math.min(random.nextLong() & mask, mask - 1)
        < (tables.limitOfState1(user, 2 * bit(states, user) + bit(served, user)) & mask);
  }
}
