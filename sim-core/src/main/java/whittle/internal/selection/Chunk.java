package whittle.internal.selection;

import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.kernel.Bins;
import whittle.internal.kernel.Histogram;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;

/** Neighbouring users of one class, packed in lanes and counted by state. Spare lanes stay 0. */
public final class Chunk {
  /** A chunk's states, mask and arrivals fit the first-level cache together. */
  private static final int WORDS = 1024;

  public final int userClass;

  /** The number, within its class, of the first user. */
  public final int first;

  public final int users;
  public final Lanes lanes;
  public final Span states;

  private final Histogram histogram;

  private Chunk(int userClass, int first, int users, Lanes lanes, Span states, int stateCount) {
    this.userClass = userClass;
    this.first = first;
    this.users = users;
    this.lanes = lanes;
    this.states = states;
    this.histogram = new Histogram(stateCount);
  }

  /**
   * Returns a class's chunks, all in state 0. They lie end to end, so the processor fetches ahead.
   */
  public static List<Chunk> of(int userClass, int users, Lanes lanes, int states) {
    int each = capacity(lanes, states);
    int count = users == 0 ? 0 : (users - 1) / each + 1;
    Span all = Span.of(new long[lanes.wordsFor(users)]);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              int size = Math.min(each, users - i * each);
              return new Chunk(
                  userClass,
                  i * each,
                  size,
                  lanes,
                  all.slice(i * lanes.wordsFor(each), lanes.wordsFor(size)),
                  states);
            })
        .toList();
  }

  /**
   * Returns a full chunk's users. With many states it grows, so its counts take a byte per user.
   */
  public static int capacity(Lanes lanes, int states) {
    return Math.max(WORDS, lanes.wordsFor(Integer.BYTES * states)) * lanes.perWord();
  }

  public int state(int user) {
    return lanes.get(states, user);
  }

  /** Copies the words into an array, where a byte lane is one entry and so is read faster. */
  void copyBytes(byte[] into) {
    for (int word = 0; word < states.length(); word++) {
      Kernel.EIGHT_BYTES.set(into, Long.BYTES * word, states.get(word));
    }
  }

  /** Returns a state that no user was above at the last count. */
  public int top() {
    return histogram.top();
  }

  /** Returns the users of a state, up to {@link #top}, at the last count. */
  public int inState(int state) {
    return histogram.counts()[state];
  }

  /** Counts the users, none of whom is above the ceiling. */
  public void count(Kernel kernel, int ceiling, Bins bins) {
    count(kernel, ceiling, bins, histogram);
  }

  private void count(Kernel kernel, int ceiling, Bins bins, Histogram into) {
    kernel.count(states, ceiling, bins, into);
    into.dropSpare(states.length() * lanes.perWord() - users);
  }

  /** Adds an exact count to the occupancy, and leaves the chunk's own as it is. */
  public void addExactlyTo(Occupancy occupancy, Kernel kernel, Histogram scratch) {
    count(kernel, top(), Bins.EXACT, scratch);
    occupancy.cells(userClass).addAll(scratch.counts(), scratch.top());
  }

  /** Adds the last count to those of the class's other chunks. */
  public void addTo(Occupancy occupancy) {
    occupancy.cells(userClass).addAll(histogram.counts(), top());
  }

  /** Puts a run of users, who are still in state 0, in a state above all earlier ones. */
  public void place(int from, int run, int state) {
    for (int user = from; state > 0 && user < from + run; user++) {
      int bit = user * lanes.bits();
      states.array()[states.from() + bit / Long.SIZE] |= (long) state << bit;
    }
    histogram.append(state, run);
  }
}
