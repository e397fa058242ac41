package whittle.internal.selection;

import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServedStates;
import whittle.internal.kernel.ServiceMask;

/**
 * Writes a chunk's part of the {@link ServedIntervals}. In most chunks a state is served wholly or
 * not at all, and the kernel does the rest; with one threshold there is nothing to write. A state
 * is <em>split</em> in a chunk in which its interval begins or ends, and takes a pass of its own.
 * Where split states are many, the users are counted off one by one instead.
 */
final class IntervalMaskWriter implements Selector.MaskWriter {
  private final ServedIntervals[] byClass;
  private ServedIntervals intervals;

  /**
   * Whether each state's next user is served. While a split one is in hand, whether those outside
   * its interval are.
   */
  private final ServedStates served;

  // By state: the users passed, and the next one at whom service changes.
  private final long[] passed;
  private final long[] changes;

  /** The states that had a change ahead when the class was begun. */
  private final int[] watched;

  private int watchedCount;

  // The states that are split in the chunk in hand, and by state their intervals there.
  private final int[] splits;
  private final int[] starts;
  private final int[] ends;
  private int splitCount;

  IntervalMaskWriter(ServedIntervals[] byClass, int states) {
    this.byClass = byClass;
    intervals = byClass[0];
    served = new ServedStates(states);
    passed = new long[states];
    changes = new long[states];
    watched = new int[states];
    splits = new int[states];
    starts = new int[states];
    ends = new int[states];
  }

  @Override
  public void begin(Chunk first, Cells before) {
    intervals = byClass[first.userClass];
    served.clear(first.lanes);
    watchedCount = 0;
    for (int state = 0; state <= intervals.top(); state++) {
      passed[state] = (long) before.get(state);
      served.append(intervals.serves(state, passed[state]));
      changes[state] = intervals.nextChange(state, passed[state]);
      if (changes[state] != Long.MAX_VALUE) {
        watched[watchedCount++] = state;
      }
    }
  }

  @Override
  public void write(Chunk chunk, Kernel kernel, ServiceMask mask) {
    findSplits(chunk);
    if (splitCount == 0 && served.thresholds() <= 1) {
      mask.serveFrom(chunk.states, chunk.lanes, served.highestIdle() + 1);
      return;
    }
    long[] words =
        mask.toFill(Math.max(served.highestIdle(), splitCount == 0 ? -1 : splits[splitCount - 1]));
    if (splitCount <= kernel.sparePasses()) {
      writeInPasses(chunk, kernel, words);
    } else {
      writeEachUser(chunk, words);
    }
    for (int i = 0; i < splitCount; i++) {
      int state = splits[i];
      starts[state] = 0;
      ends[state] = 0;
      served.set(state, intervals.serves(state, passed[state]));
      changes[state] = intervals.nextChange(state, passed[state]);
    }
  }

  private void findSplits(Chunk chunk) {
    splitCount = 0;
    for (int i = 0; i < watchedCount && watched[i] <= chunk.top(); i++) {
      int state = watched[i];
      int users = chunk.inState(state);
      if (passed[state] + users > changes[state]) {
        splits[splitCount++] = state;
        starts[state] = intervals.start(state, passed[state], users);
        ends[state] = intervals.end(state, passed[state], users);
        served.set(state, intervals.inverted(state));
      }
      passed[state] += users;
    }
  }

  private void writeInPasses(Chunk chunk, Kernel kernel, long[] mask) {
    kernel.mask(chunk.states, served, mask);
    for (int i = 0; i < splitCount; i++) {
      int state = splits[i];
      CellRange.toggle(chunk, kernel, state, starts[state], ends[state], mask);
    }
  }

  private void writeEachUser(Chunk chunk, long[] mask) {
    Lanes lanes = chunk.lanes;
    for (int i = 0; i < chunk.states.length(); i++) {
      long word = 0;
      for (int bit = 0; bit < Long.SIZE; bit += lanes.bits()) {
        int state = (int) (chunk.states.get(i) >>> bit) & lanes.mask();
        // Counting both bounds down makes their signs say which of them this user has passed.
        int inside = (--starts[state] ^ --ends[state]) >>> 31;
        word |= (long) (inside ^ served.bit(state)) << bit;
      }
      mask[i] = word << (lanes.bits() - 1);
    }
  }
}
