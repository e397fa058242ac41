package whittle.internal.selection;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.Subsets;

/**
 * Finds the users of highest rank by counting, in time that grows with their number and not with
 * that of the ranks. It counts the users by the leading bits of their ranks, takes those above the
 * cut-off's bucket, and goes on with that bucket alone. Users who still tie are drawn uniformly.
 */
final class TopRanks {
  private static final int MOST_DIGIT_BITS = 11;
  private static final int LEAST_DIGIT_BITS = 3;

  /** Among so many users, few are in one bucket, so a branch on that is predicted. */
  private static final int MANY = 256;

  private final UniformRandomProvider random;
  private final int[] buckets;
  private final int[] candidates;
  private int count;
  private int placesLeft;
  private int tied;

  TopRanks(int users, UniformRandomProvider random) {
    this.random = random;
    buckets = new int[1 << digitBits(users)];
    candidates = new int[users];
  }

  /** Clearing and scanning the buckets must not outweigh counting the users. */
  private static int digitBits(int users) {
    return Math.max(LEAST_DIGIT_BITS, Math.min(MOST_DIGIT_BITS, bits(users)));
  }

  private static int bits(int number) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(number);
  }

  /**
   * Sets {@code chosen} to 1 for so many users, and to 0 for the others.
   *
   * @param ranks by user, each below {@code size}
   */
  void select(int[] ranks, int size, int places, byte[] chosen) {
    int users = ranks.length;
    int shift = Math.max(0, bits(size - 1) - digitBits(users));
    int last = (size - 1) >>> shift;
    Arrays.fill(buckets, 0, last + 1, 0);
    for (int user = 0; user < users; user++) {
      buckets[ranks[user] >>> shift]++;
    }
    placesLeft = places;
    int bucket = cutoffBucket(last);
    count =
        users < MANY
            ? splitFew(ranks, users, shift, bucket, chosen)
            : splitMany(ranks, users, shift, bucket, chosen);
    narrow(ranks, shift, chosen);
  }

  private int splitFew(int[] ranks, int users, int shift, int bucket, byte[] chosen) {
    int kept = 0;
    for (int user = 0; user < users; user++) {
      int lead = bucket - (ranks[user] >>> shift);
      chosen[user] = (byte) (lead >>> 31);
      candidates[kept] = user;
      kept += (~lead & (lead - 1)) >>> 31;
    }
    return kept;
  }

  private int splitMany(int[] ranks, int users, int shift, int bucket, byte[] chosen) {
    int kept = 0;
    for (int user = 0; user < users; user++) {
      int lead = bucket - (ranks[user] >>> shift);
      chosen[user] = (byte) (lead >>> 31);
      if (lead == 0) {
        candidates[kept++] = user;
      }
    }
    return kept;
  }

  /**
   * Does the same among the first so many of a list of users, and leaves the others as they are.
   */
  void selectAmong(int[] list, int length, int[] ranks, int size, int places, byte[] chosen) {
    System.arraycopy(list, 0, candidates, 0, length);
    count = length;
    placesLeft = places;
    narrow(ranks, bits(size - 1), chosen);
  }

  /**
   * Returns how many users had the last cut-off's rank, if only some of them were chosen; or else
   * 0.
   */
  int tied() {
    return tied;
  }

  /** Decides among candidates whose ranks differ only in so many low bits. */
  private void narrow(int[] ranks, int lowBits, byte[] chosen) {
    for (int shift = lowBits; shift > 0 && 0 < placesLeft && placesLeft < count; ) {
      int width = Math.min(shift, digitBits(count));
      int mask = (1 << width) - 1;
      shift -= width;
      Arrays.fill(buckets, 0, mask + 1, 0);
      for (int i = 0; i < count; i++) {
        buckets[ranks[candidates[i]] >>> shift & mask]++;
      }
      int bucket = cutoffBucket(mask);
      int kept = 0;
      for (int i = 0; i < count; i++) {
        int user = candidates[i];
        int lead = bucket - (ranks[user] >>> shift & mask);
        chosen[user] = (byte) (lead >>> 31);
        candidates[kept] = user;
        kept += (~lead & (lead - 1)) >>> 31;
      }
      count = kept;
    }
    drawTied(chosen);
  }

  private int cutoffBucket(int last) {
    int bucket = last;
    int left = placesLeft;
    while (buckets[bucket] < left) {
      left -= buckets[bucket--];
    }
    placesLeft = left;
    return bucket;
  }

  private void drawTied(byte[] chosen) {
    int first = Subsets.draw(random, candidates, count, placesLeft);
    for (int i = 0; i < count; i++) {
      chosen[candidates[i]] = (byte) (((first - 1 - i) & (i - first - placesLeft)) >>> 31);
    }
    tied = 0 < placesLeft && placesLeft < count ? count : 0;
  }
}
