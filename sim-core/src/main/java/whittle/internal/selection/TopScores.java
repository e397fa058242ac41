package whittle.internal.selection;

import java.util.Arrays;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;

/**
 * Finds the highest of many scores in linear time. Earlier slots bracket the cut-off, so that one
 * pass decides nearly everyone. Most-significant-digit radix selection does the rest: count the
 * candidates into buckets, take those above the cut-off's bucket, and go on with that bucket alone.
 * Unlike a quickselect, it has no branch that depends on a score.
 */
final class TopScores {
  private static final int MOST_DIGIT_BITS = 13;
  private static final int USUAL_DIGIT_BITS = 11;

  /** Added to the magnitude of an infinity or a NaN, this carries into the sign. */
  private static final long LEAST_EXPONENT = Double.doubleToRawLongBits(Double.MIN_NORMAL);

  final Bracket bracket = new Bracket();

  private final int[] buckets;
  private final int[] candidates;
  private int candidateCount;
  private int placesLeft;

  TopScores(int users) {
    buckets = new int[1 << digitBits(users)];
    candidates = new int[users];
  }

  /**
   * Sets {@code chosen} to 1 for scores above the cut-off and to 0 for the rest. Returns the
   * cut-off, or NaN if some score is not finite.
   *
   * @param places at least 1
   */
  double select(double[] scores, int places, byte[] chosen) {
    if (!keepBetween(scores, places, bracket.low(), bracket.high(), chosen)) {
      return Double.NaN;
    }
    if (!finish(scores, chosen)) {
      selectAmongAll(scores, places, chosen);
    }
    return scores[candidates[0]];
  }

  /** Does the same with no bracket. */
  void selectAmongAll(double[] scores, int places, byte[] chosen) {
    begin(places);
    Arrays.fill(chosen, (byte) 0);
    for (int user = 0; user < scores.length; user++) {
      consider(user);
    }
    bracket.follow(narrowToTies(scores, chosen));
  }

  /** Sets {@code chosen} to 1 for scores above the floor and to 0 for the rest. */
  static void keepAbove(double[] scores, double floor, byte[] chosen) {
    // Adding 0 turns -0 into 0, so that no difference is -0.
    double limit = floor + 0.0;
    for (int user = 0; user < scores.length; user++) {
      chosen[user] = (byte) (Double.doubleToRawLongBits(limit - scores[user]) >>> (Long.SIZE - 1));
    }
  }

  /** Begins a selection in which the caller compares the users with the bracket. */
  void begin(int places) {
    candidateCount = 0;
    placesLeft = places;
  }

  /** Hears of so many users who are chosen for being above the bracket. */
  void fill(int places) {
    placesLeft -= places;
  }

  /** Hears of the next user who may be within the bracket. */
  void consider(int user) {
    candidates[candidateCount++] = user;
  }

  /**
   * Chooses among the candidates, whose scores alone are read. Returns whether the bracket held the
   * cut-off; if not, nothing is decided.
   */
  boolean finish(double[] scores, byte[] chosen) {
    if (placesLeft <= 0 || placesLeft > candidateCount) {
      return false;
    }
    double cutoff = narrowToTies(scores, chosen);
    boolean held = bracket.low() <= cutoff && cutoff <= bracket.high();
    if (held) {
      bracket.follow(cutoff);
    }
    return held;
  }

  /** Returns the cut-off score. */
  private double narrowToTies(double[] scores, byte[] chosen) {
    for (long differing = differing(scores); differing != 0; differing = differing(scores)) {
      int digitBits = digitBits(candidateCount);
      int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differing) - digitBits);
      int mask = (1 << digitBits) - 1;
      narrow(scores, shift, mask, cutoffBucket(scores, shift, mask), chosen);
    }
    return scores[candidates[0]];
  }

  /** Returns how many users have exactly the cut-off score. */
  int tiedCount() {
    return candidateCount;
  }

  /** Returns an array that begins with them, in increasing order. */
  int[] tied() {
    return candidates;
  }

  /** Returns how many of them are still to be chosen. */
  int placesLeft() {
    return placesLeft;
  }

  /**
   * Decides 64 users at a time in two words of bits. A store whose place depended on each score
   * would hold up the loads after it. Keys are halved so that their differences fit a long. Returns
   * whether all scores are finite.
   */
  private boolean keepBetween(
      double[] scores, int places, double least, double most, byte[] chosen) {
    long low = key(least) >> 1;
    long high = key(most) >> 1;
    long overflow = 0;
    begin(places);
    for (int first = 0; first < scores.length; first += Long.SIZE) {
      int count = Math.min(Long.SIZE, scores.length - first);
      long above = 0;
      long reached = 0;
      for (int user = first; user < first + count; user++) {
        overflow |= (Double.doubleToRawLongBits(scores[user]) & Long.MAX_VALUE) + LEAST_EXPONENT;
        long bits = key(scores[user]) >> 1;
        above = 2 * above + ((high - bits) >>> 63);
        reached = 2 * reached + ((low - 1 - bits) >>> 63);
      }
      above = Long.reverse(above) >>> -count;
      reached = Long.reverse(reached) >>> -count;
      placesLeft -= Long.bitCount(above);
      spread(above, chosen, first, count);
      for (long left = reached ^ above; left != 0; left &= left - 1) {
        candidates[candidateCount++] = first + Long.numberOfTrailingZeros(left);
      }
    }
    return overflow >= 0;
  }

  /** Writes bits as bytes. */
  private static void spread(long bits, byte[] bytes, int first, int count) {
    int i = 0;
    for (; i + Byte.SIZE <= count; i += Byte.SIZE) {
      long one = ((bits >>> i & 0xFF) * Lanes.BYTES.ones()) & 0x8040_2010_0804_0201L;
      Kernel.EIGHT_BYTES.set(
          bytes, first + i, (one + ~Lanes.BYTES.tops()) >>> (Byte.SIZE - 1) & Lanes.BYTES.ones());
    }
    for (; i < count; i++) {
      bytes[first + i] = (byte) (bits >>> i & 1);
    }
  }

  /** Returns a whole number in the order of the scores. It is 0 for both zeros. */
  private static long key(double score) {
    long bits = Double.doubleToRawLongBits(score);
    long sign = bits >> (Long.SIZE - 1);
    return ((bits & Long.MAX_VALUE) ^ sign) - sign;
  }

  /** Returns a user's key, with no sign. */
  private static long bits(double[] scores, int user) {
    return key(scores[user]) ^ Long.MIN_VALUE;
  }

  private long differing(double[] scores) {
    long first = bits(scores, candidates[0]);
    long differing = 0;
    for (int i = 1; i < candidateCount; i++) {
      differing |= bits(scores, candidates[i]) ^ first;
    }
    return differing;
  }

  /** Clearing and scanning the buckets must not outweigh counting the candidates. */
  private static int digitBits(int candidates) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(candidates);
    return Math.min(MOST_DIGIT_BITS, Math.max(Math.min(bits + 2, USUAL_DIGIT_BITS), bits - 1));
  }

  private int cutoffBucket(double[] scores, int shift, int mask) {
    Arrays.fill(buckets, 0, mask + 1, 0);
    for (int i = 0; i < candidateCount; i++) {
      buckets[(int) (bits(scores, candidates[i]) >>> shift) & mask]++;
    }
    int bucket = mask;
    while (buckets[bucket] < placesLeft) {
      placesLeft -= buckets[bucket--];
    }
    return bucket;
  }

  private void narrow(double[] scores, int shift, int mask, int bucket, byte[] chosen) {
    int kept = 0;
    for (int i = 0; i < candidateCount; i++) {
      int user = candidates[i];
      int lead = bucket - ((int) (bits(scores, user) >>> shift) & mask);
      chosen[user] = (byte) (lead >>> 31);
      candidates[kept] = user;
      kept += (~lead & (lead - 1)) >>> 31;
    }
    candidateCount = kept;
  }
}
