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
  private static final int LONG_STRIDE = 128;

  private final ServedRuns[] runs;
  private final long[] edges;
  private final int[] splits;
  private final int[] starts;
  private final int[] ends;
  private final byte[] table = new byte[Kernel.TABLE];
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
    boolean byTable = edgeCount > Kernel.EDGES && strip.top() < kernel.tableStates();
    // A split cell takes about one pass to find its ends and to mark it.
    if ((byTable ? 0 : edgeCount / Kernel.EDGES) + splitCount > kernel.mostMarks()) {
      markEachUser(strip, plan, marks);
      return;
    }
    if (byTable) {
      kernel.markByTable(strip.states, marks, table);
    } else {
      Arrays.fill(edges, edgeCount, edgeCount + Kernel.EDGES, 0);
      for (int offset = 0; offset == 0 || offset < edgeCount; offset += Kernel.EDGES) {
        kernel.mark(strip.states, marks, edges, offset);
      }
    }
    for (int i = 0; i < splitCount; i++) {
      markSplit(strip, kernel, splits[i], plan.inverted(splits[i]), marks);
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
        table[state % Kernel.TABLE] = (byte) ~((served - users) >> 31);
        edges[edgeCount] = strip.lanes.reaching(state);
        edgeCount += (((served - users) >>> 31) ^ ~edgeCount) & 1;
        if (served * (long) (users - served) > 0) {
          splits[splitCount++] = state;
        }
      }
    }
  }

  private void markSplit(Strip strip, Kernel kernel, int state, boolean inverted, long[] marks) {
    int start = position(strip, kernel, state, starts[state]);
    int end = position(strip, kernel, state, ends[state]);
    if (inverted) {
      markBetween(strip, kernel, state, 0, start, marks);
      markBetween(strip, kernel, state, end, strip.states.length() * Long.SIZE, marks);
    } else {
      markBetween(strip, kernel, state, start, end, marks);
    }
  }

  /** Returns the bit of the strip that has so many users of this state before it. */
  private static int position(Strip strip, Kernel kernel, int state, int before) {
    if (before == 0 || before == strip.inState(state)) {
      return before == 0 ? 0 : strip.states.length() * Long.SIZE;
    }
    int word = 0;
    int left = before;
    for (int stride = LONG_STRIDE; stride >= Kernel.GROUP; stride /= LONG_STRIDE / Kernel.GROUP) {
      while (word + stride < strip.states.length()) {
        int equal = kernel.countEqual(strip.states, word, word + stride, state);
        if (equal > left) {
          break;
        }
        left -= equal;
        word += stride;
      }
    }
    long equal = equal(strip, word, state);
    while (Long.bitCount(equal) <= left) {
      left -= Long.bitCount(equal);
      equal = equal(strip, ++word, state);
    }
    for (; left > 0; left--) {
      equal &= equal - 1;
    }
    return word * Long.SIZE + Long.numberOfTrailingZeros(equal) + 1 - strip.lanes.bits();
  }

  /** Returns the top bits of one word's lanes that hold the state. */
  private static long equal(Strip strip, int word, int state) {
    long tops = strip.lanes.tops();
    return (tops - (strip.states.get(word) ^ strip.lanes.broadcast(state))) & tops;
  }

  /** Marks the users of this state from one bit of the strip to just before another. */
  private static void markBetween(
      Strip strip, Kernel kernel, int state, int from, int to, long[] marks) {
    int groupBits = Kernel.GROUP * Long.SIZE;
    int wholeFrom = Math.min((from + groupBits - 1) & -groupBits, to);
    int wholeTo = Math.max(to & -groupBits, wholeFrom);
    markWords(strip, state, from, wholeFrom, marks);
    kernel.markEqual(strip.states, marks, wholeFrom / Long.SIZE, wholeTo / Long.SIZE, state);
    markWords(strip, state, wholeTo, to, marks);
  }

  private static void markWords(Strip strip, int state, int from, int to, long[] marks) {
    int last = (to - 1) >> 6;
    long within = -1L << from;
    for (int word = from >> 6; word <= last; word++) {
      long equal = equal(strip, word, state) & within;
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
