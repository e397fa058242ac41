package whittle.internal.selection;

import java.util.Arrays;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.rules.Screen;

/**
 * Finds the highest of many scores in linear time. Earlier slots bracket the cut-off, so that one
 * pass decides nearly everyone: it gives each user a verdict, as a {@link Screen} does.
 * Most-significant-digit radix selection does the rest: count the candidates into buckets, take
 * those above the cut-off's bucket, and go on with that bucket alone. Unlike a quickselect, it has
 * no branch that depends on a score.
 */
final class TopScores {
  private static final int MOST_DIGIT_BITS = 13;
  private static final int USUAL_DIGIT_BITS = 11;

  /** Times this, the lowest bits of a word's bytes meet in its top byte. */
  private static final long GATHER = 0x0102_0408_1020_4080L;

  private static final int BELOW_BIT = Integer.numberOfTrailingZeros(Screen.BELOW);
  private static final int ABOVE_BIT = Integer.numberOfTrailingZeros(Screen.ABOVE);

  /** A bracket is taken to be at least this wide, so that ordinary scores do not overflow. */
  private static final double NARROWEST = 1e-150;

  /** Just under 2, where the second bit of a double changes. */
  private static final double SCALED_WIDTH = 1.999;

  final Bracket bracket = new Bracket();
  private final int[] buckets;
  private final int[] candidates;
  private int candidateCount;
  private int placesLeft;

  /** Has a top bit if some verdict had all its other bits set, as an infinity's or a NaN's has. */
  private long huge;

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
    begin(places);
    judge(scores, chosen);
    sort(chosen, 0, chosen.length);
    if ((huge & Lanes.BYTES.tops()) != 0 && !allFinite(scores)) {
      return Double.NaN;
    }
    if (!finish(scores, chosen)) {
      selectAmongAll(scores, places, chosen);
    }
    return scores[candidates[0]];
  }

  /** Scales the bracket to run from 0 to about 2, so that a verdict is a double's first byte. */
  private void judge(double[] scores, byte[] verdicts) {
    // No score less -0 is -0, so both zeros get one verdict.
    double low = bracket.low() == 0 ? -0.0 : bracket.low();
    double scale = SCALED_WIDTH / Math.max(NARROWEST, bracket.high() - low);
    for (int user = 0; user < scores.length; user++) {
      verdicts[user] =
          (byte)
              (Double.doubleToRawLongBits((scores[user] - low) * scale)
                  >>> (Long.SIZE - Byte.SIZE));
    }
  }

  private static boolean allFinite(double[] scores) {
    for (double score : scores) {
      if (!Double.isFinite(score)) {
        return false;
      }
    }
    return true;
  }

  /** Does the same with no bracket. */
  void selectAmongAll(double[] scores, int places, byte[] chosen) {
    begin(places);
    Arrays.fill(chosen, (byte) 0);
    for (; candidateCount < scores.length; candidateCount++) {
      candidates[candidateCount] = candidateCount;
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

  /** Begins a selection. */
  void begin(int places) {
    candidateCount = 0;
    placesLeft = places;
    huge = 0;
  }

  /**
   * Replaces the next users' verdicts by 1 for those above the bracket and 0 for the others, and
   * makes those within it candidates.
   */
  void sort(byte[] verdicts, int from, int to) {
    int first = from;
    for (; first <= to - Long.SIZE; first += Long.SIZE) {
      int count = candidateCount;
      for (long left = sortBlock(verdicts, first); left != 0; left &= left - 1) {
        candidates[count++] = first + Long.numberOfTrailingZeros(left);
      }
      candidateCount = count;
    }
    for (int user = first; user < to; user++) {
      int verdict = verdicts[user];
      int reached = ~verdict >>> BELOW_BIT & 1;
      int passed = verdict >>> ABOVE_BIT & reached;
      huge |= (verdict & Byte.MAX_VALUE) + 1;
      verdicts[user] = (byte) passed;
      placesLeft -= passed;
      candidates[candidateCount] = user;
      candidateCount += reached - passed;
    }
  }

  /** Does so for 64 users, eight at a time, and returns a bit for each who is within. */
  private long sortBlock(byte[] verdicts, int first) {
    long ones = Lanes.BYTES.ones();
    long within = 0;
    long above = 0;
    long carries = 0;
    for (int i = 0; i < Long.SIZE; i += Long.BYTES) {
      long eight = (long) Kernel.EIGHT_BYTES.get(verdicts, first + i);
      long reached = ~eight >>> BELOW_BIT & ones;
      long passed = eight >>> ABOVE_BIT & reached;
      within |= ((reached ^ passed) * GATHER) >>> (Long.SIZE - Byte.SIZE) << i;
      above += passed;
      carries |= (eight & ~Lanes.BYTES.tops()) + ones;
      Kernel.EIGHT_BYTES.set(verdicts, first + i, passed);
    }
    placesLeft -= (int) ((above * ones) >>> (Long.SIZE - Byte.SIZE));
    huge |= carries;
    return within;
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

  /**
   * Returns how many users are candidates. After a selection, those have exactly the cut-off score.
   */
  int candidateCount() {
    return candidateCount;
  }

  /** Returns an array that begins with them, in increasing order. */
  int[] candidates() {
    return candidates;
  }

  /** Returns how many of them are still to be chosen. */
  int placesLeft() {
    return placesLeft;
  }

  /** Returns bits that, with no sign, are in the order of the scores. Both zeros have the same. */
  private static long key(double score) {
    long bits = Double.doubleToRawLongBits(score + 0.0);
    return bits ^ (bits >> (Long.SIZE - 1) | Long.MIN_VALUE);
  }

  private long differing(double[] scores) {
    long first = key(scores[candidates[0]]);
    long differing = 0;
    for (int i = 1; i < candidateCount; i++) {
      differing |= key(scores[candidates[i]]) ^ first;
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
      buckets[(int) (key(scores[candidates[i]]) >>> shift) & mask]++;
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
      int lead = bucket - ((int) (key(scores[user]) >>> shift) & mask);
      chosen[user] = (byte) (lead >>> 31);
      candidates[kept] = user;
      kept += (~lead & (lead - 1)) >>> 31;
    }
    candidateCount = kept;
  }
}
