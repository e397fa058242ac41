package whittle.internal.selection;

import java.util.Arrays;

/**
 * Finds the highest of many scores in linear time, by radix selection: count the candidates into
 * buckets, take those above the cut-off's bucket, and go on with that bucket alone. Unlike a
 * quickselect, it has no branch that depends on a score.
 */
public final class TopScores {
  /** A double's exponent and four more bits, so that the first round leaves few candidates. */
  private static final int MOST_DIGIT_BITS = 15;

  private final int[] buckets;
  private final int[] candidates;
  private int candidateCount;
  private int placesLeft;

  public TopScores(int users) {
    buckets = new int[1 << digitBits(users)];
    candidates = new int[users];
  }

  /**
   * Sets {@code chosen} to 1 for scores above the cut-off and to 0 for the rest.
   *
   * @param scores none negative; a double's bits will do
   * @param places at least 1
   */
  public void select(long[] scores, int places, byte[] chosen) {
    candidateCount = candidates.length;
    placesLeft = places;
    // No score is negative, so this mask holds every bit in which the candidates may differ.
    long differing = Long.MAX_VALUE;
    while (differing != 0) {
      int digitBits = digitBits(candidateCount);
      int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(differing) - digitBits);
      int mask = (1 << digitBits) - 1;
      narrow(scores, shift, mask, cutoffBucket(scores, shift, mask), chosen);
      differing = 0;
      for (int i = 1; i < candidateCount; i++) {
        differing |= scores[candidates[i]] ^ scores[candidates[0]];
      }
    }
  }

  /** Returns how many users have exactly the cut-off score. */
  public int tiedCount() {
    return candidateCount;
  }

  /** Returns one of them; they are in increasing order. */
  public int tied(int index) {
    return candidates[index];
  }

  /** Returns how many of them are still to be chosen. */
  public int placesLeft() {
    return placesLeft;
  }

  /** Clearing and scanning the buckets must not outweigh counting the candidates. */
  private static int digitBits(int candidates) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(candidates);
    return Math.min(MOST_DIGIT_BITS, Math.max(Math.min(bits + 2, 11), bits - 1));
  }

  /** Until a round has dropped someone, the candidates need no list. */
  private boolean isEveryone() {
    return candidateCount == candidates.length;
  }

  private int cutoffBucket(long[] scores, int shift, int mask) {
    boolean everyone = isEveryone();
    Arrays.fill(buckets, 0, mask + 1, 0);
    for (int i = 0; i < candidateCount; i++) {
      buckets[(int) (scores[everyone ? i : candidates[i]] >>> shift) & mask]++;
    }
    int bucket = mask;
    while (buckets[bucket] < placesLeft) {
      placesLeft -= buckets[bucket--];
    }
    return bucket;
  }

  private void narrow(long[] scores, int shift, int mask, int bucket, byte[] chosen) {
    boolean everyone = isEveryone();
    int kept = 0;
    for (int i = 0; i < candidateCount; i++) {
      int user = everyone ? i : candidates[i];
      int lead = bucket - ((int) (scores[user] >>> shift) & mask);
      chosen[user] = (byte) (lead >>> 31);
      candidates[kept] = user;
      kept += (~lead & (lead - 1)) >>> 31;
    }
    candidateCount = kept;
  }
}
