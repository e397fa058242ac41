package whittle.internal.selection;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Shortcut;
import whittle.internal.kernel.Span;

/** Neighbouring users of one class, packed in lanes and counted by state. Spare lanes stay 0. */
public final class Strip {
  /** A strip's states, marks and arrivals fit the first-level cache together. */
  private static final int WORDS = 1024;

  /** G1 begins a large array on a cache line, and its header fills the first two words of that. */
  private static final int LEAD_WORDS = 6;

  private static final int MANY_STATES = 3 * Kernel.KNOTS;

  public final int userClass;

  /** The number, within its class, of the first user. */
  public final int first;

  public final int users;
  public final Lanes lanes;
  public final Span states;

  private final int[] histograms;
  private final int offset;
  private int top;

  private Strip(
      int userClass, int first, int users, Lanes lanes, Span states, int[] histograms, int offset) {
    this.userClass = userClass;
    this.first = first;
    this.users = users;
    this.lanes = lanes;
    this.states = states;
    this.histograms = histograms;
    this.offset = offset;
  }

  /**
   * Returns a class's strips, all in state 0. They lie end to end, so the processor fetches ahead.
   */
  public static List<Strip> of(int userClass, int users, Lanes lanes, int states) {
    int each = capacity(lanes, states);
    int count = users == 0 ? 0 : (users - 1) / each + 1;
    int[] histograms = new int[count * states];
    Span all =
        new Span(new long[LEAD_WORDS + lanes.wordsFor(users)], LEAD_WORDS, lanes.wordsFor(users));
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              int size = Math.min(each, users - i * each);
              return new Strip(
                  userClass,
                  i * each,
                  size,
                  lanes,
                  all.slice(i * lanes.wordsFor(each), lanes.wordsFor(size)),
                  histograms,
                  i * states);
            })
        .toList();
  }

  /**
   * Returns a full strip's users. With many states it grows, so its counts take a byte per user.
   */
  public static int capacity(Lanes lanes, int states) {
    return Math.max(WORDS, lanes.wordsFor(Integer.BYTES * states)) * lanes.perWord();
  }

  public int state(int user) {
    return lanes.get(states, user);
  }

  /** Returns the highest state at the last count. */
  public int top() {
    return top;
  }

  /** Returns the users of a state, up to {@link #top}, at the last count. */
  public int inState(int state) {
    return histograms[offset + state];
  }

  /** Counts the users, none of whom is above the limit. */
  public void count(Kernel kernel, int limit) {
    count(kernel, limit, null);
  }

  /** Does the same, perhaps exactly only at the knots; see {@link Kernel#count}. */
  public void count(Kernel kernel, int limit, int @Nullable [] knots) {
    Shortcut shortcut = shortcut(limit, knots);
    top =
        shortcut == null
            ? kernel.count(states, limit, knots, histograms, offset)
            : kernel.count(shortcut, states, limit, knots, histograms, offset);
    histograms[offset] -= states.length() * lanes.perWord() - users;
  }

  private @Nullable Shortcut shortcut(int limit, int @Nullable [] knots) {
    if (lanes.bits() != Byte.SIZE || states.length() > Shortcut.MOST_WORDS) {
      return null;
    }
    int beyondKnots = limit - (knots == null ? 0 : knots[Kernel.KNOTS - 1]);
    if (knots != null && beyondKnots <= 0) {
      return Shortcut.AT_KNOTS;
    }
    if (states.length() < Shortcut.MOST_WORDS) {
      return null;
    }
    if (beyondKnots >= MANY_STATES && isCrowded()) {
      return Shortcut.CROWDED;
    }
    int singly = knots == null ? limit : Kernel.KNOTS + beyondKnots;
    int tables = (limit + Shortcut.TABLE_VALUES - 1) / Shortcut.TABLE_VALUES;
    return limit < Shortcut.TABLE_LIMIT && singly > 2 * Kernel.KNOTS * tables
        ? Shortcut.BY_TABLE
        : null;
  }

  /** Returns whether few users were in the lower half of the states in use. */
  private boolean isCrowded() {
    int low = 0;
    for (int state = 0; state <= top / 2 && low < users / 16; state++) {
      low += inState(state);
    }
    return low < users / 16;
  }

  /** Adds the last count to those of the class's other strips. */
  public void addTo(Occupancy occupancy) {
    occupancy.cells(userClass).addAll(histograms, offset, top);
  }

  /** Puts a run of users, who are still in state 0, in a state above all earlier ones. */
  public void place(int from, int run, int state) {
    for (int user = from; state > 0 && user < from + run; user++) {
      int bit = user * lanes.bits();
      states.array()[states.from() + bit / Long.SIZE] |= (long) state << bit;
    }
    histograms[offset + state] = run;
    top = state;
  }
}
