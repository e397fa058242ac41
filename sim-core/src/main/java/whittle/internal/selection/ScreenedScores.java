package whittle.internal.selection;

import static whittle.internal.kernel.Kernel.EIGHT_BYTES;

import java.util.Arrays;
import whittle.internal.kernel.Lanes;
import whittle.internal.rules.Screen;

/**
 * Selects among users of byte lanes through a {@link Screen}, and works out the scores only of the
 * few who lie near the cut-off.
 */
final class ScreenedScores {
  /** Times this, the lowest bits of a word's bytes meet in its top byte. */
  private static final long GATHER = 0x0102_0408_1020_4080L;

  private static final int BELOW_BIT = Integer.numberOfTrailingZeros(Screen.BELOW);
  private static final int ABOVE_BIT = Integer.numberOfTrailingZeros(Screen.ABOVE);

  private final Screen screen;
  private final TopScores top;
  private final NumberedUsers users;

  // Of the chunk in hand.
  private final byte[] states;
  private final byte[] verdicts;

  ScreenedScores(Screen screen, TopScores top, NumberedUsers users) {
    this.screen = screen;
    this.top = top;
    this.users = users;
    states = new byte[users.mostWords() * Long.BYTES];
    verdicts = new byte[states.length];
  }

  /** Scores a slot, and then does what {@link TopScores#select} does. */
  void select(double[] scores, int places, byte[] chosen) {
    top.begin(places);
    screen.aimAt(top.bracket.low(), top.bracket.high());
    for (Chunk chunk : users.chunks) {
      sift(chunk, users.first(chunk), scores, chosen);
    }
    if (!top.finish(scores, chosen)) {
      scoreAll(scores);
      top.selectAmongAll(scores, places, chosen);
    }
  }

  private void sift(Chunk chunk, int first, double[] scores, byte[] chosen) {
    for (int word = 0; word < chunk.states.length(); word++) {
      EIGHT_BYTES.set(states, Long.BYTES * word, chunk.states.get(word));
    }
    screen.sift(chunk.userClass, first, chunk.users, states, verdicts);
    // Spare lanes pass for users below the bracket.
    Arrays.fill(verdicts, chunk.users, chunk.states.length() * Long.BYTES, (byte) Screen.BELOW);
    for (int from = 0; from < chunk.users; from += Long.SIZE) {
      for (long left = choose(from); left != 0; left &= left - 1) {
        int user = from + Long.numberOfTrailingZeros(left);
        scores[first + user] = screen.scoreOf(chunk.userClass, first + user, chunk.state(user));
        top.consider(first + user);
      }
    }
    System.arraycopy(verdicts, 0, chosen, first, chunk.users);
  }

  /**
   * Leaves 1 for those of 64 users who are above the bracket, and returns a bit for each within.
   */
  private long choose(int from) {
    long ones = Lanes.BYTES.ones();
    long within = 0;
    long above = 0;
    for (int i = 0; i < Long.SIZE; i += Long.BYTES) {
      long places = (long) EIGHT_BYTES.get(verdicts, from + i);
      long reached = ~places >>> BELOW_BIT & ones;
      long passed = places >>> ABOVE_BIT & reached;
      within |= ((reached ^ passed) * GATHER) >>> (Long.SIZE - Byte.SIZE) << i;
      above += passed;
      EIGHT_BYTES.set(verdicts, from + i, passed);
    }
    top.fill((int) ((above * ones) >>> (Long.SIZE - Byte.SIZE)));
    return within;
  }

  private void scoreAll(double[] scores) {
    for (Chunk chunk : users.chunks) {
      int first = users.first(chunk);
      for (int user = 0; user < chunk.users; user++) {
        scores[first + user] = screen.scoreOf(chunk.userClass, first + user, chunk.state(user));
      }
    }
  }
}
