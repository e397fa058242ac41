package whittle.internal.selection;

import java.util.Arrays;
import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;

/**
 * Marks a strip's part of the {@link ServedRuns}. The kernel marks the wholly served states, given
 * the edges between them and the rest; monotone ranks have just one edge. A cell in which a run
 * begins or ends takes a pass of its own. Where passes would be many, each user is looked up
 * instead.
 */
final class RunMarker implements Selector.Marker {
  private static final int LONG_STRIDE = 128;

  private final ServedRuns[] runs;
  private ServedRuns plan;

  // By state: the users passed, the one at which their lot changes, and -1 if the next is served.
  private final long[] passed;
  private final long[] changes;
  private final byte[] lots;

  /** The states whose lot is still to change when the class is begun. */
  private final int[] watched;

  private int watchedCount;

  /** Where {@link #lots} change from one state to the next, unless they are stale. */
  private final long[] edges;

  private int edgeCount;
  private int highestIdle;
  private boolean stale;

  // The states whose lot changes within the strip in hand, and by state their stretches there.
  private final int[] splits;
  private final int[] starts;
  private final int[] ends;
  private int splitCount;

  RunMarker(ServedRuns[] runs, int states) {
    this.runs = runs;
    plan = runs[0];
    passed = new long[states];
    changes = new long[states];
    lots = new byte[Math.max(states, Kernel.TABLE)];
    watched = new int[states];
    edges = new long[states + Kernel.EDGES];
    splits = new int[states];
    starts = new int[states];
    ends = new int[states];
  }

  @Override
  public void begin(int userClass, Cells before) {
    plan = runs[userClass];
    watchedCount = 0;
    for (int state = 0; state <= plan.top(); state++) {
      passed[state] = (long) before.get(state);
      lookAhead(state);
      if (changes[state] != Long.MAX_VALUE) {
        watched[watchedCount++] = state;
      }
    }
  }

  private void lookAhead(int state) {
    lots[state] = (byte) (plan.serves(state, passed[state]) ? -1 : 0);
    changes[state] = plan.nextChange(state, passed[state]);
    stale = true;
  }

  @Override
  public void mark(Strip strip, Kernel kernel, Marks out) {
    findSplits(strip);
    if (stale) {
      findEdges(strip.lanes);
    }
    out.serveAllAbove(
        splitCount == 0 ? highestIdle : Math.max(highestIdle, splits[splitCount - 1]));
    if (edgeCount <= 1 && splitCount == 0) {
      out.fromEdge(strip.states, edges[0]);
      return;
    }
    markInPasses(strip, kernel, out.toFill());
    for (int i = 0; i < splitCount; i++) {
      starts[splits[i]] = 0;
      ends[splits[i]] = 0;
      lookAhead(splits[i]);
    }
  }

  private void findSplits(Strip strip) {
    splitCount = 0;
    for (int i = 0; i < watchedCount && watched[i] <= strip.top(); i++) {
      int state = watched[i];
      int users = strip.inState(state);
      if (passed[state] + users > changes[state]) {
        splits[splitCount++] = state;
        starts[state] = plan.start(state, passed[state], users);
        ends[state] = plan.end(state, passed[state], users);
        lots[state] = (byte) (plan.inverted(state) ? -1 : 0);
        stale = true;
      }
      passed[state] += users;
    }
  }

  private void findEdges(Lanes lanes) {
    int count = 0;
    long edge = lanes.reaching(0);
    for (int state = 0; state <= plan.top(); state++, edge -= lanes.ones()) {
      // Written every time and kept where the lot changes: no branch to mispredict.
      edges[count] = edge;
      count += (lots[state] ^ count) & 1;
    }
    Arrays.fill(edges, count, count + Kernel.EDGES, 0);
    edgeCount = count;
    highestIdle = count % 2 == 0 ? plan.top() : lanes.limitOf(edges[count - 1]) - 1;
    stale = false;
  }

  private void markInPasses(Strip strip, Kernel kernel, long[] marks) {
    boolean byTable = edgeCount > Kernel.EDGES && strip.top() < kernel.tableStates();
    // A split cell takes about one pass to find its ends and to mark it.
    if ((byTable ? 0 : edgeCount / Kernel.EDGES) + splitCount > kernel.mostMarks()) {
      markEachUser(strip, marks);
      return;
    }
    if (byTable) {
      kernel.markByTable(strip.states, marks, lots);
    } else {
      for (int offset = 0; offset == 0 || offset < edgeCount; offset += Kernel.EDGES) {
        kernel.mark(strip.states, marks, edges, offset);
      }
    }
    for (int i = 0; i < splitCount; i++) {
      int state = splits[i];
      int start = position(strip, kernel, state, starts[state]);
      int end = position(strip, kernel, state, ends[state]);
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
    int stride = LONG_STRIDE;
    // From the end, if that is nearer. Spare lanes would pass for users of state 0.
    int after = strip.inState(state) - before;
    for (int end = strip.states.length() - stride;
        state > 0 && after < before && end > 0;
        end -= stride) {
      after -= kernel.countEqual(strip.states, end, end + stride, state);
      if (after <= 0) {
        word = end;
        left = -after;
        stride = Kernel.GROUP;
        break;
      }
    }
    for (; stride >= Kernel.GROUP; stride /= LONG_STRIDE / Kernel.GROUP) {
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

  /** Switches the marks of this state's users, from one bit of the strip to just before another. */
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
      marks[word] ^= word == last ? equal & (-1L >>> -to) : equal;
      within = -1;
    }
  }

  private void markEachUser(Strip strip, long[] marks) {
    Lanes lanes = strip.lanes;
    for (int i = 0; i < strip.states.length(); i++) {
      long served = 0;
      for (int bit = 0; bit < Long.SIZE; bit += lanes.bits()) {
        int state = (int) (strip.states.get(i) >>> bit) & lanes.mask();
        // Counting both bounds down makes their signs say which of them this user has passed.
        int inside = (--starts[state] ^ --ends[state]) >>> 31;
        served |= (long) (inside ^ -lots[state]) << bit;
      }
      marks[i] = served << (lanes.bits() - 1);
    }
  }
}
