package whittle.internal.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import whittle.internal.random.UniformMap;

/**
 * The passes that make up a slot, over one block of packed {@link Lanes}. Every implementation
 * gives the same bits. A kernel belongs to one thread, and every length in words is a multiple of
 * {@link #GROUP}.
 */
public interface Kernel {
  /**
   * A block owns this many generators, whatever the vector width; they fill words in turn. That is
   * two of the widest vectors, so that one computes while the other waits on its last step.
   */
  int GROUP = 16;

  /** The words in the widest vector. */
  int COLUMNS = GROUP / 2;

  /** The edges that one call of {@link #mark} applies. */
  int EDGES = 6;

  /** The first and third of a word's four 16-bit draws. */
  long EVEN_DRAWS = 0x0000_FFFF_0000_FFFFL;

  /** The knots that {@link #count} takes. */
  int KNOTS = 5;

  /** The least entries of a table of marks. */
  int TABLE = 128;

  /** Eight bytes of an array as one word, the first lowest. */
  VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  Lanes lanes();

  /** Returns how many calls of {@link #mark} still beat one look-up per user. */
  int mostMarks();

  /** Fills words with xoshiro256++ output. */
  void drawBits(Span generators, long[] out, int words);

  /**
   * Switches each user's mark, the top bit of its lane, once for each edge that its queue reaches.
   * The other bits mean nothing. The edges are {@link #EDGES} values of {@link Lanes#reaching}, or
   * 0 for none, from the offset. At offset 0, everyone begins unmarked.
   */
  void mark(Span block, long[] marks, long[] edges, int offset);

  /** Returns how many states {@link #markByTable} takes; 0 unless it is much faster than edges. */
  int tableStates();

  /** Marks each user whose state has a negative entry, in a table of {@link #TABLE} or more. */
  void markByTable(Span block, long[] marks, byte[] table);

  /** Returns how many lanes of some words, at most 128 of them, hold the state. */
  int countEqual(Span block, int from, int to, int state);

  /** Switches the marks of the users of some words who are in the state. */
  void markEqual(Span block, long[] marks, int from, int to, int state);

  /**
   * Turns draws of 16 bits into bytes of a law's values, and sets the top bit of some that it
   * leaves unsettled. A word takes one word of draws from each half of the generators, as in {@link
   * #advanceUniform}. After the words come flags: a bit for each that has an unsettled lane.
   */
  void lookUp(ByteLaw law, long[] draws, long[] out, int words);

  /**
   * Copies whole words of the caller's states into a block. Returns a state that none is above, or
   * a negative number if one is negative.
   */
  int load(byte[] states, int from, Span block, int words);

  int load(short[] states, int from, Span block, int words);

  /** Writes 1 for each marked user of so many words, and 0 for the others. */
  void store(Marks marks, int words, byte[] mask, int from);

  /**
   * Takes the amount from each marked queue, down to 0, and adds arrivals. Returns a length that no
   * queue is above.
   */
  int advance(Span block, Marks marks, int amount, long[] arrivals);

  /**
   * Does the same, with arrivals that it draws: each lane's is the map of its own 16 random bits. A
   * word of bytes takes one word from each half of the generators. Rejected values are added like
   * the rest. It returns no length, which the caller can tell from {@link Marks#highestIdle}.
   *
   * @param arrivals twice the block's length. It receives them, and then {@link #COLUMNS} more
   *     words. Word i of those has a rejected value if any has whose index is i modulo their number
   */
  void advanceUniform(
      Span generators, UniformMap map, Span block, Marks marks, int amount, long[] arrivals);

  /** Cuts queues off at the buffer, and returns the packets dropped. */
  long clip(Span block, int buffer);

  /**
   * Counts the lanes of each value, none above {@code limit}, into the histogram from {@code
   * offset}. Returns the largest value; entries above it are zeroed or left alone.
   *
   * @param knots null for exact counts, or else {@link #KNOTS} values that rise, at least until the
   *     limit. Between 0 and the first, or two neighbours, lanes may then be counted as if they lay
   *     further apart. Any function that is linear between the knots keeps its sum
   */
  int count(Span block, int limit, int @Nullable [] knots, int[] histogram, int offset);

  /** Does the same for a block that suits the shortcut, if this kernel has it. */
  default int count(
      Shortcut shortcut,
      Span block,
      int limit,
      int @Nullable [] knots,
      int[] histogram,
      int offset) {
    return count(block, limit, knots, histogram, offset);
  }

  /**
   * Returns whether this kernel counts by the shortcut, and not in the usual way, at this limit.
   */
  default boolean takes(Shortcut shortcut, int limit) {
    return false;
  }
}
