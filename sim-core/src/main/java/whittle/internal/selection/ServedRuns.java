package whittle.internal.selection;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Which users of each state are served, in one class.
 *
 * <p>Where only some of a cell are served, they are a cyclic run of its users from a uniform
 * offset. That takes one random number, yet each user's chance is that of a uniform subset. A user
 * is served if it lies in the cell's stretch, or, where the stretch is {@link #inverted}, outside.
 */
final class ServedRuns {
  private final long[] starts;
  private final long[] ends;
  private final boolean[] inverted;

  ServedRuns(int states) {
    starts = new long[states];
    ends = new long[states];
    inverted = new boolean[states];
  }

  /** Decides one cell. */
  void serve(int state, long served, long present, UniformRandomProvider random) {
    long offset = served == 0 || served == present ? 0 : random.nextLong(present);
    boolean wraps = offset + served > present;
    inverted[state] = wraps;
    starts[state] = wraps ? offset + served - present : offset;
    ends[state] = wraps ? offset : offset + served;
  }

  /** Of so many users of a cell that follow those passed, returns how many precede the stretch. */
  int start(int state, long passed, int users) {
    return clamp(starts[state] - passed, users);
  }

  /** Likewise returns how many precede the stretch's end. */
  int end(int state, long passed, int users) {
    return clamp(ends[state] - passed, users);
  }

  boolean inverted(int state) {
    return inverted[state];
  }

  private static int clamp(long count, int users) {
    return Math.max(0, Math.min(users, (int) count));
  }
}
