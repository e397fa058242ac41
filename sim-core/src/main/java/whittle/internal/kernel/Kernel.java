package whittle.internal.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import whittle.internal.random.UniformMap;

/**
 * The loops that make up a slot, over one chunk of packed {@link Lanes}. Every implementation gives
 * the same results. A kernel belongs to one thread, and every length in words is a multiple of
 * {@link #GROUP}.
 */
public interface Kernel {
  /**
   * A chunk owns this many generators, whatever the vector width; they fill words in turn. That is
   * two of the widest vectors, so that one computes while the other waits on its last step.
   */
  int GROUP = 16;

  /** The words in the widest vector. */
  int COLUMNS = GROUP / 2;

  /** The first and third of a word's four 16-bit draws. */
  long EVEN_DRAWS = 0x0000_FFFF_0000_FFFFL;

  /** The most words that {@link #countEqual} takes. */
  int MOST_COMPARED_WORDS = 128;

  /** Eight bytes of an array as one word, the first lowest. */
  VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  Lanes lanes();

  /** Writes the words of a {@link ServiceMask} that has the users of the served states. */
  void mask(Span chunk, ServedStates served, long[] mask);

  /**
   * Returns how many further passes over a chunk, after {@link #mask}, still beat counting each
   * state's users one by one.
   */
  int sparePasses();

  /** Returns how many lanes of some words hold the state. */
  int countEqual(Span chunk, int from, int to, int state);

  /** Switches the mask's bit for each user of some words who is in the state. */
  void toggleEqual(Span chunk, long[] mask, int from, int to, int state);

  /** Fills words with xoshiro256++ output. */
  void drawBits(Span generators, long[] out, int words);

  /**
   * Turns {@link Draws#bits}, 16 for each user, into so many words of a law's {@link Draws#values},
   * as bytes. A word takes one word of bits from each half of the generators. A lane that the table
   * does not decide gets its top bit set, and its word is flagged in {@link Draws#toRedraw}.
   */
  void lookUp(ByteLaw law, Draws draws, int words);

  /**
   * Takes the amount from each served queue, down to 0, and adds arrivals. Returns a length that no
   * queue is above.
   */
  int advance(Span chunk, ServiceMask mask, int amount, long[] arrivals);

  /**
   * Does the same in one pass with drawing the arrivals, each the map of its own 16 random bits. It
   * leaves them in {@link Draws#values}, and sets {@link Draws#columnMaxima}. Values that the map
   * rejects are added like the rest, for the caller to mend.
   */
  void advanceUniform(
      Span generators, UniformMap map, Span chunk, ServiceMask mask, int amount, Draws draws);

  /** Cuts queues off at the buffer, and returns the packets dropped. */
  long clip(Span chunk, int buffer);

  /**
   * Counts the lanes, none of which is above the ceiling. What the histogram held before may choose
   * the method, but never changes the result.
   *
   * @param bins where the kernel may bin the lanes, if that is faster; or else {@link Bins#EXACT}
   */
  void count(Span chunk, int ceiling, Bins bins, Histogram into);

  /**
   * Copies whole words of the caller's states into a chunk. Returns a state that none is above, or
   * a negative number if one is negative.
   */
  int load(byte[] states, int from, Span chunk, int words);

  int load(short[] states, int from, Span chunk, int words);

  /** Writes 1 for each served user of so many words, and 0 for the others. */
  void store(ServiceMask mask, int words, byte[] out, int from);
}
