package whittle.internal.selection;

import static whittle.internal.kernel.Kernel.EIGHT_BYTES;

import java.util.Arrays;
import whittle.internal.kernel.Lanes;
import whittle.internal.rules.RunningTotals;

/**
 * Selects among users of byte lanes by their {@link RunningTotals}, and works out the scores only
 * of the few who lie near the cut-off.
 */
final class TotalSieve {
  /** Times this, the lowest bits of a word's bytes meet in its top byte. */
  private static final long GATHER = 0x0102_0408_1020_4080L;

  private final RunningTotals scorer;
  private final TopScores top;
  private final Strip[] strips;

  /** The states of the strip in hand, and then where its users lie. */
  private final byte[] bytes;

  /** Takes every strip, in the order of the users. */
  TotalSieve(RunningTotals scorer, TopScores top, Strip[] strips, int mostWords) {
    this.scorer = scorer;
    this.top = top;
    this.strips = strips;
    this.bytes = new byte[RunningTotals.LEAD + mostWords * Long.BYTES];
  }

  /** Scores a slot, and then does what {@link TopScores#select} does. */
  void select(double[] scores, int places, byte[] chosen) {
    top.begin(places);
    int first = 0;
    for (Strip strip : strips) {
      sift(strip, first, scores, chosen);
      first += strip.users;
    }
    if (!top.finish(scores, chosen)) {
      scoreAll(scores);
      top.selectAmongAll(scores, places, chosen);
    }
  }

  private void sift(Strip strip, int first, double[] scores, byte[] chosen) {
    for (int word = 0; word < strip.states.length(); word++) {
      EIGHT_BYTES.set(bytes, RunningTotals.LEAD + Long.BYTES * word, strip.states.get(word));
    }
    scorer.sift(strip.userClass, first, strip.users, bytes, top.bracket.low(), top.bracket.high());
    // Spare lanes pass for users below the bracket.
    Arrays.fill(bytes, strip.users, strip.states.length() * Long.BYTES, Byte.MIN_VALUE);
    for (int from = 0; from < strip.users; from += Long.SIZE) {
      for (long left = choose(from); left != 0; left &= left - 1) {
        int user = from + Long.numberOfTrailingZeros(left);
        scores[first + user] = scorer.scoreOf(strip.userClass, first + user, strip.state(user));
        top.consider(first + user);
      }
    }
    System.arraycopy(bytes, 0, chosen, first, strip.users);
  }

  /**
   * Leaves 1 for those of 64 users who are above the bracket, and returns a bit for each within.
   */
  private long choose(int from) {
    long ones = Lanes.BYTES.ones();
    long within = 0;
    long above = 0;
    for (int i = 0; i < Long.SIZE; i += Long.BYTES) {
      long places = (long) EIGHT_BYTES.get(bytes, from + i);
      long reached = ~places >>> 7 & ones;
      long passed = places >>> 6 & reached;
      within |= ((reached ^ passed) * GATHER) >>> (Long.SIZE - Byte.SIZE) << i;
      above += passed;
      EIGHT_BYTES.set(bytes, from + i, passed);
    }
    top.fill((int) ((above * ones) >>> (Long.SIZE - Byte.SIZE)));
    return within;
  }

  private void scoreAll(double[] scores) {
    int first = 0;
    for (Strip strip : strips) {
      for (int user = 0; user < strip.users; user++) {
        scores[first + user] = scorer.scoreOf(strip.userClass, first + user, strip.state(user));
      }
      first += strip.users;
    }
  }
}
