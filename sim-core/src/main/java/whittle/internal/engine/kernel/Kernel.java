package whittle.internal.engine.kernel;

import whittle.internal.random.UniformMap;

/**
 * The passes that make up a slot, over one block of packed {@link Lanes}. Every implementation
 * gives the same bits. A kernel belongs to one thread, and {@code words} is a multiple of {@link
 * #GROUP}.
 */
public interface Kernel {
  /** A block owns this many generators, whatever the vector width; they fill words in turn. */
  int GROUP = 8;

  /** Word i of generator g is at {@code i * GROUP + g}. */
  int STATE_WORDS = 4 * GROUP;

  /** The first and third of a word's four 16-bit draws. */
  long EVEN_DRAWS = 0x0000_FFFF_0000_FFFFL;

  Lanes lanes();

  /** Returns how many calls of {@link #mark} still beat one look-up per user. */
  int mostMarks();

  /** Fills words with xoshiro256++ output. */
  void drawBits(long[] state, long[] out, int words);

  /** Fills each lane with the map of its own 16 random bits, which may be a rejected value. */
  void drawUniform(long[] state, UniformMap map, long[] out, int words);

  /**
   * Returns the first group, from the given one on, with a lane at the limit or above, or else
   * {@code words}. Lanes must be below twice the limit.
   */
  int findAtLeast(long[] values, int from, int words, int limit);

  /** Sets the service of users with queues from low to high. The first call zeroes the others'. */
  void mark(long[] queues, long[] service, int words, int low, int high, int amount, boolean first);

  /** Takes the service from each queue, down to 0, and adds arrivals. Returns the queues' or. */
  int advance(long[] queues, long[] service, long[] arrivals, int words);

  /** Cuts queues off at the buffer, and returns the packets dropped. */
  long clip(long[] queues, int words, int buffer);

  /**
   * Counts the lanes of each value, none above {@code limit}, into the histogram from {@code
   * offset}. Returns the largest value; entries above it are zeroed or left alone.
   */
  int count(long[] queues, int words, int limit, int[] histogram, int offset);
}
