package whittle.internal.selection;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;

/**
 * Which users of each state are served, in one class.
 *
 * <p>Where only some of a cell are served, they are consecutive among its users, from a uniform
 * offset and wrapping round at the end. That takes one random number, yet each user's chance is
 * that of a uniform subset. A user is served if it lies in the cell's interval, or, where the
 * interval is {@link #inverted}, outside. Other cells have an empty interval.
 */
final class ServedIntervals {
  private final long[] starts;
  private final long[] ends;
  private final boolean[] inverted;
  private int top;

  ServedIntervals(int states) {
    starts = new long[states];
    ends = new long[states];
    inverted = new boolean[states];
  }

  /**
   * Decides every cell. One that is counted as empty goes with the one below it: that saves
   * thresholds, and is right for any users whom a binned count moved out of it.
   */
  void serve(Cells all, Cells chosen, UniformRandomProvider random) {
    top = all.top();
    boolean whole = false;
    for (int state = 0; state <= top; state++) {
      long present = (long) all.get(state);
      long served = (long) chosen.get(state);
      if (served == 0 || served == present) {
        whole = present == 0 ? whole : served > 0;
        set(state, whole, 0, 0);
      } else {
        long offset = random.nextLong(present);
        if (offset + served > present) {
          set(state, true, offset + served - present, offset);
        } else {
          set(state, false, offset, offset + served);
        }
      }
    }
  }

  private void set(int state, boolean outside, long start, long end) {
    inverted[state] = outside;
    starts[state] = start;
    ends[state] = end;
  }

  /** Returns a state that no user is above. */
  int top() {
    return top;
  }

  /** Of so many users of a cell that follow those passed, returns how many precede the interval. */
  int start(int state, long passed, int users) {
    return clamp(starts[state] - passed, users);
  }

  /** Likewise returns how many precede the interval's end. */
  int end(int state, long passed, int users) {
    return clamp(ends[state] - passed, users);
  }

  boolean inverted(int state) {
    return inverted[state];
  }

  /** Returns whether the user who follows those passed is served. */
  boolean serves(int state, long passed) {
    return inverted[state] != (starts[state] <= passed && passed < ends[state]);
  }

  /**
   * Returns the first later user of the cell whose service may differ, or else the largest long.
   */
  long nextChange(int state, long passed) {
    return passed < starts[state]
        ? starts[state]
        : passed < ends[state] ? ends[state] : Long.MAX_VALUE;
  }

  private static int clamp(long count, int users) {
    return Math.max(0, Math.min(users, (int) count));
  }
}
