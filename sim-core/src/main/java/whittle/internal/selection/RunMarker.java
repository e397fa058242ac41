package whittle.internal.selection;

import java.util.Arrays;
import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;

/**
 * Marks a strip's part of the {@link ServedRuns}. The kernel marks the wholly served states, given
 * the edges between them and the rest; monotone ranks have just one edge. A cell in which a run
 * begins or ends takes a pass of its own. Where passes would be many, each user is looked up
 * instead.
 */
final class RunMarker implements Selection.Marker {
  private final ServedRuns[] runs;
  private final long[] edges;
  private final int[] splits;
  private final int[] starts;
  private final int[] ends;
  private int edgeCount;
  private int splitCount;

  RunMarker(ServedRuns[] runs, int states) {
    this.runs = runs;
    edges = new long[states + Kernel.EDGES];
    splits = new int[states];
    starts = new int[states];
    ends = new int[states];
  }

  @Override
  public void mark(Strip strip, Cells passed, Kernel kernel, Marks out) {
    ServedRuns plan = runs[strip.userClass];
    classify(strip, plan, passed);
    if (edgeCount == 1 && splitCount == 0) {
      out.fromEdge(strip, edges[0]);
      return;
    }
    long[] marks = out.toFill();
    // A split cell's pass is scalar, and takes about as long as two of the kernel's.
    if (edgeCount / Kernel.EDGES + 2 * splitCount > kernel.mostMarks()) {
      markEachUser(strip, plan, marks);
      return;
    }
    Arrays.fill(edges, edgeCount, edgeCount + Kernel.EDGES, 0);
    for (int offset = 0; offset == 0 || offset < edgeCount; offset += Kernel.EDGES) {
      kernel.mark(strip.states, marks, edges, offset);
    }
    for (int i = 0; i < splitCount; i++) {
      markSplit(strip, splits[i], plan.inverted(splits[i]), marks);
    }
  }

  private void classify(Strip strip, ServedRuns plan, Cells passed) {
    edgeCount = 0;
    splitCount = 0;

    for (int state = 0; state <= strip.top(); state++) {
      int users = strip.inState(state);
      if (users > 0) {
        starts[state] = plan.start(state, (long) passed.get(state), users);
        ends[state] = plan.end(state, (long) passed.get(state), users);
        passed.add(state, users);
        int inside = ends[state] - starts[state];
        int served = plan.inverted(state) ? users - inside : inside;
        // Written every time and kept where wholly served begins or ends: no branch to mispredict.
        edges[edgeCount] = strip.lanes.reaching(state);
        edgeCount += (((served - users) >>> 31) ^ ~edgeCount) & 1;
        if (served * (long) (users - served) > 0) {
          splits[splitCount++] = state;
        }
      }
    }
  }

  private void markSplit(Strip strip, int state, boolean inverted, long[] marks) {
    int start = position(strip, state, starts[state]);
    int end = position(strip, state, ends[state]);
    if (inverted) {
      markBetween(strip, state, 0, start, marks);
      markBetween(strip, state, end, strip.states.length() * Long.SIZE, marks);
    } else {
      markBetween(strip, state, start, end, marks);
    }
  }

  /** Returns the bit of the strip that has so many users of this state before it. */
  private static int position(Strip strip, int state, int before) {
    if (before == 0 || before == strip.inState(state)) {
      return before == 0 ? 0 : strip.states.length() * Long.SIZE;
    }
    long[] words = strip.states.array();
    long wanted = strip.lanes.broadcast(state);
    long tops = strip.lanes.tops();
    int word = strip.states.from();
    int left = before;
    long equal = (tops - (words[word] ^ wanted)) & tops;
    while (Long.bitCount(equal) <= left) {
      left -= Long.bitCount(equal);
      equal = (tops - (words[++word] ^ wanted)) & tops;
    }
    for (; left > 0; left--) {
      equal &= equal - 1;
    }
    int lane = Long.numberOfTrailingZeros(equal) + 1 - strip.lanes.bits();
    return (word - strip.states.from()) * Long.SIZE + lane;
  }

  /** Marks the users of this state from one bit of the strip to just before another. */
  private static void markBetween(Strip strip, int state, int from, int to, long[] marks) {
    Lanes lanes = strip.lanes;
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    int last = (to - 1) >> 6;
    long within = -1L << from;
    for (int word = from >> 6; word <= last; word++) {
      long equal = (tops - (strip.states.get(word) ^ wanted)) & tops & within;
      marks[word] |= word == last ? equal & (-1L >>> -to) : equal;
      within = -1;
    }
  }

  private void markEachUser(Strip strip, ServedRuns plan, long[] marks) {
    Lanes lanes = strip.lanes;
    for (int i = 0; i < strip.states.length(); i++) {
      long served = 0;
      for (int bit = 0; bit < Long.SIZE; bit += lanes.bits()) {
        int state = (int) (strip.states.get(i) >>> bit) & lanes.mask();
        // Counting both bounds down makes their signs say which of them this user has passed.
        int inside = (--starts[state] ^ --ends[state]) >>> 31;
        served |= (long) (inside ^ (plan.inverted(state) ? 1 : 0)) << bit;
      }
      marks[i] = served << (lanes.bits() - 1);
    }
  }
}
