package whittle.internal.selection;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.Subsets;
import whittle.internal.rules.ClassRanges;
import whittle.model.Population;

/**
 * Serves users of two states by a table of ranks, with a bit for each user. It counts the users
 * above the last slot's cut-off, 64 at a time, and then moves the cut-off rank by rank until they
 * are M. Users who tie there are drawn uniformly.
 */
public final class TwoStateRanks {
  private final Order order;
  private final UniformRandomProvider random;

  /** By word, and then by state: the users whose rank in that state is above the cut-off. */
  private final long[] above;

  private final int[] tied;

  /** The entries of the order that are above the cut-off. */
  private int passed;

  /**
   * Every user in each of its states, from the highest rank down, as far as they may be served.
   *
   * @param entries each is twice the user, plus the state
   * @param firsts the entries that begin a rank, and their end
   * @param widest the most entries that one rank has
   */
  public record Order(int users, int channels, int[] entries, BitSet firsts, int widest) {
    /** Sorts them by counting. */
    public static Order of(Population population, RankTable table) {
      int[] classes = ClassRanges.byUser(population);
      IntUnaryOperator depth =
          entry -> table.size() - 1 - table.ranks()[classes[entry / 2]][entry % 2];
      int depths = table.size() - table.lowestServed();
      int[] places = new int[table.size() + 1];
      IntStream.range(0, 2 * classes.length)
          .forEach(entry -> places[depth.applyAsInt(entry) + 1]++);
      int widest = Arrays.stream(places).max().orElseThrow();
      Arrays.setAll(places, i -> i == 0 ? 0 : places[i] + places[i - 1]);
      BitSet firsts = new BitSet();
      Arrays.stream(places, 0, depths + 1).forEach(firsts::set);
      int[] entries = new int[places[depths]];
      for (int entry = 0; entry < 2 * classes.length; entry++) {
        int own = depth.applyAsInt(entry);
        if (own < depths) {
          entries[places[own]++] = entry;
        }
      }
      return new Order(classes.length, (int) population.channels(), entries, firsts, widest);
    }
  }

  public TwoStateRanks(Order order, UniformRandomProvider random) {
    this.order = order;
    this.random = random;
    above = new long[2 * ((order.users - 1) / Long.SIZE + 1)];
    tied = new int[Math.min(order.users, order.widest) + 1];
  }

  /** Overwrites the bits of those who are served, and returns how many they are. */
  public int select(long[] states, long[] served) {
    int count = 0;
    for (int word = 0; word < states.length; word++) {
      served[word] = (above[2 * word] & ~states[word]) | (above[2 * word + 1] & states[word]);
      count += Long.bitCount(served[word]);
    }
    while (count > order.channels) {
      int first = order.firsts.previousSetBit(passed - 1);
      count -= toggle(first, passed, states, served);
      passed = first;
    }
    while (count < order.channels && passed < order.entries.length) {
      int end = order.firsts.nextSetBit(passed + 1);
      if (end - passed > order.channels - count) {
        int present = gather(passed, end, states);
        if (present > order.channels - count) {
          draw(present, order.channels - count, served);
          return order.channels;
        }
      }
      count += toggle(passed, end, states, served);
      passed = end;
    }
    return count;
  }

  /** Takes some entries across the cut-off, and returns how many users are in those states. */
  private int toggle(int from, int to, long[] states, long[] served) {
    int present = 0;
    for (int i = from; i < to; i++) {
      int user = order.entries[i] >>> 1;
      int state = order.entries[i] & 1;
      long there = isIn(states, user, state);
      above[2 * (user >>> 6) + state] ^= 1L << user;
      served[user >>> 6] ^= there << user;
      present += (int) there;
    }
    return present;
  }

  private static long isIn(long[] states, int user, int state) {
    return ~(states[user >>> 6] >>> user ^ state) & 1;
  }

  private int gather(int from, int to, long[] states) {
    int present = 0;
    for (int i = from; i < to; i++) {
      tied[present] = order.entries[i] >>> 1;
      present += (int) isIn(states, tied[present], order.entries[i] & 1);
    }
    return present;
  }

  private void draw(int present, int places, long[] served) {
    int first = Subsets.draw(random, tied, present, places);
    for (int i = first; i < first + places; i++) {
      served[tied[i] >>> 6] |= 1L << tied[i];
    }
  }
}
