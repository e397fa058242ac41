package whittle.internal.kernel;

import java.util.Arrays;
import org.agrona.BitUtil;

/**
 * Which states, from 0 to a top one, are served. It is kept both as a table and as its
 * <em>thresholds</em>: the states at which the answer changes, where below 0 nobody is served. A
 * user is served if it reaches an odd number of them, so their order does not matter.
 */
public final class ServedStates {
  /** The thresholds that a kernel applies in one pass. */
  static final int PER_PASS = 6;

  private static final int NONE = -1;

  /**
   * By state: -1 if served, and otherwise 0. Its length is a power of 2, with room for any state
   * that fits a byte.
   */
  final byte[] table;

  /**
   * What each threshold adds to a word, by {@link Lanes#reaching}; and then zeros, to fill a pass.
   */
  final long[] addends;

  private final int[] thresholds;

  /** By state: its place among the thresholds, or none. */
  private final int[] places;

  private Lanes lanes = Lanes.BYTES;
  private int count;
  private int top = -1;

  public ServedStates(int mostStates) {
    table = new byte[BitUtil.findNextPositivePowerOfTwo(Math.max(mostStates, Byte.MAX_VALUE + 1))];
    addends = new long[mostStates + PER_PASS];
    thresholds = new int[mostStates];
    places = new int[mostStates];
  }

  /** Begins again with no states, for users in these lanes. */
  public void clear(Lanes width) {
    Arrays.fill(addends, 0, count, 0);
    lanes = width;
    count = 0;
    top = -1;
  }

  /** Adds the next state. */
  public void append(boolean served) {
    boolean changes = served != (count % 2 == 1);
    table[++top] = (byte) (served ? -1 : 0);
    places[top] = NONE;
    if (changes) {
      toggleThreshold(top);
    }
  }

  public void set(int state, boolean served) {
    if (served != (bit(state) == 1)) {
      table[state] = (byte) ~table[state];
      toggleThreshold(state);
      if (state < top) {
        toggleThreshold(state + 1);
      }
    }
  }

  /** Returns 1 if the state is served, and otherwise 0. */
  public int bit(int state) {
    return -table[state];
  }

  public int thresholds() {
    return count;
  }

  int top() {
    return top;
  }

  /** Returns the highest state that is not served, or -1. */
  public int highestIdle() {
    if (count % 2 == 0) {
      return top;
    }
    int highest = 0;
    for (int i = 0; i < count; i++) {
      highest = Math.max(highest, thresholds[i]);
    }
    return highest - 1;
  }

  private void toggleThreshold(int state) {
    int place = places[state];
    if (place == NONE) {
      put(count++, state);
    } else {
      put(place, thresholds[--count]);
      addends[count] = 0;
      places[state] = NONE;
    }
  }

  private void put(int place, int state) {
    thresholds[place] = state;
    addends[place] = lanes.reaching(state);
    places[state] = place;
  }
}
