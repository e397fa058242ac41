package whittle.internal.random;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Draws from a law on 0, 1, 2 and so on: one at a time, by inversion with a guide table; or as the
 * counts of many draws, by conditional binomials.
 */
public final class DiscreteLaw {
  /** The leading bits of a draw, which nearly always decide it by one look-up. */
  public static final int PREFIX_BITS = 12;

  private static final int REST_BITS = Long.SIZE - 1 - PREFIX_BITS;

  /** A binomial draw costs about as much as this many single ones. */
  private static final int SINGLES_PER_BINOMIAL = 6;

  private static final short[] NO_GUIDE = new short[1 << PREFIX_BITS];

  static {
    Arrays.fill(NO_GUIDE, (short) -1);
  }

  /** The probability of each value, given that it is no smaller. */
  private final double[] hazards;

  /** A 63-bit draw below {@code tails[i]} gives more than i. Thin tails keep their precision. */
  private final long[] tails;

  private final short[] byPrefix;

  public DiscreteLaw(double[] probabilities) {
    this(probabilities, new short[1 << PREFIX_BITS]);
    // Smaller draws give larger values, so one walk down the prefixes finds them all.
    int value = 0;
    for (int prefix = byPrefix.length - 1; prefix >= 0; prefix--) {
      long low = (long) prefix << REST_BITS;
      long high = Math.min(low + (1L << REST_BITS) - 1, Long.MAX_VALUE - 1);
      while (high < tails[value]) {
        value++;
      }
      byPrefix[prefix] = (short) (low >= tails[value] ? value : -1);
    }
  }

  private DiscreteLaw(double[] probabilities, short[] byPrefix) {
    this.byPrefix = byPrefix;
    tails = tails(probabilities);
    hazards = new double[probabilities.length];
    double tail = 0;
    for (int value = probabilities.length - 1; value >= 0; value--) {
      tail += probabilities[value];
      hazards[value] = probabilities[value] == 0 ? 0 : probabilities[value] / tail;
    }
  }

  /** Returns the law without a guide table, for when there are too many laws to give each one. */
  public static DiscreteLaw unguided(double[] probabilities) {
    return new DiscreteLaw(probabilities, NO_GUIDE);
  }

  /** Returns for each value the limit below which a draw of 63 bits gives a larger one. */
  public static long[] tails(double[] probabilities) {
    long[] tails = new long[probabilities.length];
    double tail = 0;
    for (int value = probabilities.length - 1; value >= 0; value--) {
      tails[value] = (long) Math.scalb(tail, Long.SIZE - 1);
      tail += probabilities[value];
    }
    for (int value = 0; probabilities[value] == 0; value++) {
      tails[value] = Long.MAX_VALUE;
    }
    return tails;
  }

  /** Returns the value for a draw that begins with this prefix, taking more bits if it must. */
  public int sample(int prefix, UniformRandomProvider random) {
    int value = byPrefix[prefix & (byPrefix.length - 1)];
    return value >= 0 ? value : refine(prefix & (byPrefix.length - 1), random);
  }

  /** Returns the value of every draw that begins with this prefix, or -1 if they differ. */
  public int byPrefix(int prefix) {
    return byPrefix[prefix];
  }

  /** Replaces each 16 random bits of the words by a value, as {@link #sample} would in turn. */
  public void sampleInPlace(long[] words, int count, UniformRandomProvider random) {
    for (int i = lookUp(words, 0, count); i < count; i = lookUp(words, i + 1, count)) {
      long values = 0;
      for (int bit = 0; bit < Long.SIZE; bit += Short.SIZE) {
        values |= (long) sample((int) (words[i] >>> bit), random) << bit;
      }
      words[i] = values;
    }
  }

  /** Stops at the first word that the table does not decide, so that the loop has no call in it. */
  private int lookUp(long[] words, int from, int count) {
    short[] table = byPrefix;
    int mask = table.length - 1;
    for (int i = from; i < count; i++) {
      long bits = words[i];
      long values =
          table[(int) bits & mask]
              | (long) table[(int) (bits >>> 16) & mask] << 16
              | (long) table[(int) (bits >>> 32) & mask] << 32
              | (long) table[(int) (bits >>> 48) & mask] << 48;
      if (values < 0) {
        return i;
      }
      words[i] = values;
    }
    return count;
  }

  /** Overwrites {@code counts} with how often each value occurs in so many draws. */
  public void sampleCounts(UniformRandomProvider random, long draws, long[] counts) {
    Arrays.fill(counts, 0, hazards.length, 0);
    if (draws < (long) SINGLES_PER_BINOMIAL * hazards.length) {
      for (long i = 0; i < draws; i++) {
        counts[sample(random.nextInt(), random)]++;
      }
      return;
    }
    long left = draws;
    for (int value = 0; left > 0; value++) {
      counts[value] = Binomial.sample(random, left, hazards[value]);
      left -= counts[value];
    }
  }

  private int refine(int prefix, UniformRandomProvider random) {
    return search((long) prefix << REST_BITS | random.nextLong() >>> (Long.SIZE - REST_BITS));
  }

  private int search(long draw) {
    long capped = Math.min(draw, Long.MAX_VALUE - 1);
    // Nearly always, the next prefix up is decided, and this one holds a single step.
    int next = (int) (capped >>> REST_BITS) + 1;
    int low = next < byPrefix.length ? Math.max(0, byPrefix[next]) : 0;
    int high = low + 1 < tails.length && capped >= tails[low + 1] ? low + 1 : tails.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (capped < tails[middle]) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
