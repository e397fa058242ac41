package whittle.internal.kernel;

/**
 * Which users of a chunk are served: those whose lane in {@link #word} has its top bit set. Where
 * all users from some threshold up are served, one addition turns the states into that, so nothing
 * is written.
 */
public final class ServiceMask {
  private final Span own;
  private Span words;
  private long addend;
  private int highestIdle = Integer.MAX_VALUE;

  /** Makes room for chunks of so many words, and serves nobody. */
  public ServiceMask(int length) {
    own = Span.of(new long[length]);
    words = own;
  }

  /** Serves the users at the threshold or above, until their states change. */
  public void serveFrom(Span states, Lanes lanes, int threshold) {
    words = states;
    addend = lanes.reaching(threshold);
    highestIdle = threshold - 1;
  }

  /** Returns words for the caller to fill, who promises to serve everyone above a state. */
  public long[] toFill(int servedAbove) {
    words = own;
    addend = 0;
    highestIdle = servedAbove;
    return own.array();
  }

  /** Returns a state above which everyone is served. */
  public int highestIdle() {
    return highestIdle;
  }

  /** Returns one word of the mask. Only each lane's top bit has a meaning. */
  public long word(int index) {
    return words.get(index) + addend;
  }

  public boolean serves(Lanes lanes, int user) {
    return bit(lanes, user) != 0;
  }

  /** Returns 1 for a user who is served, and otherwise 0. */
  public int bit(Lanes lanes, int user) {
    int topBit = (user + 1) * lanes.bits() - 1;
    return (int) (word(topBit / Long.SIZE) >>> topBit) & 1;
  }

  /** Becomes a copy of another mask, which is for these states, and outlasts them by their copy. */
  public void copyFrom(ServiceMask other, Span states, Span copyOfStates) {
    words = other.isReadFrom(states) ? copyOfStates : own;
    if (!other.isReadFrom(states)) {
      other.words.copyTo(own);
    }
    addend = other.addend;
    highestIdle = other.highestIdle;
  }

  /** Returns the words to which {@link #addend} is still to be added. */
  Span words() {
    return words;
  }

  long addend() {
    return addend;
  }

  boolean isReadFrom(Span states) {
    return words.array() == states.array() && words.from() == states.from();
  }
}
