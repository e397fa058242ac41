package whittle.internal.rules;

import whittle.spi.ScorePolicy;

/**
 * A score policy with a test that is cheaper than scoring: it tells of most users on which side of
 * a narrow bracket their scores lie, so that only the few within it need them. That stands in for
 * {@link #score}, for states that fit a byte. It is not used where some users may be left idle.
 */
public interface Screen extends ScorePolicy {
  /** The bit of a verdict that says: surely below the bracket. */
  int BELOW = 0x80;

  /**
   * The bit that says, unless {@link #BELOW} is set: surely above it. The other bits mean nothing.
   */
  int ABOVE = 0x40;

  /** Sets the bracket for the calls that follow. */
  void aimAt(double low, double high);

  /**
   * Takes some neighbours of one class through this slot. Their states and verdicts begin at entry
   * 0, in arrays of whole words.
   */
  void sift(int userClass, int first, int count, byte[] states, byte[] verdicts);

  /** Returns the score of a user who has been through this slot. */
  double scoreOf(int userClass, int user, int state);
}
