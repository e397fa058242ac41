package whittle.internal.kernel;

/**
 * Which users of a block are served: those whose lane has its top bit set, once the edge is added
 * to the words. So where all users from some state up are served, a block's states are its own
 * marks.
 */
public final class Marks {
  private final Span own;
  private Span words;
  private long edge;
  private int highestIdle = Integer.MAX_VALUE;

  /** Makes room for blocks of so many words. */
  public Marks(int length) {
    own = Span.of(new long[length]);
    words = own;
  }

  public Span words() {
    return words;
  }

  public long edge() {
    return edge;
  }

  /** Returns a state above which everyone is served. */
  public int highestIdle() {
    return highestIdle;
  }

  /** Hears of such a state, which holds until it hears of another. */
  public void serveAllAbove(int state) {
    highestIdle = state;
  }

  /** Returns one word of marks. Only each lane's top bit has a meaning. */
  public long word(int index) {
    return words.get(index) + edge;
  }

  public boolean isMarked(Lanes lanes, int user) {
    int topBit = (user + 1) * lanes.bits() - 1;
    return (word(topBit / Long.SIZE) >>> topBit & 1) != 0;
  }

  /** Marks those who reach this edge, until the states change. */
  public void fromEdge(Span states, long reaching) {
    words = states;
    edge = reaching;
  }

  /** Returns whether these marks are the block's own states, from an edge up. */
  boolean areStatesOf(Span block) {
    return words.array() == block.array() && words.from() == block.from();
  }

  /** Returns words for the caller to fill, which are then the marks. */
  public long[] toFill() {
    words = own;
    edge = 0;
    return own.array();
  }
}
