package whittle.internal.kernel;

import static whittle.internal.kernel.Kernel.GROUP;

import whittle.internal.random.Streams;

/**
 * The states of a chunk's xoshiro256++ generators (Blackman and Vigna, 2021), as the kernels keep
 * them. Word i of generator g is at {@code i * GROUP + g}. The third word serves only to make the
 * next value of the second, so that value is kept in its place, which saves an operation in each
 * step.
 */
public final class Generators {
  /** The words that one chunk's generators take. */
  public static final int WORDS = 4 * GROUP;

  private Generators() {}

  /** Returns fresh generators for so many chunks, end to end. */
  public static Span of(Streams streams, int chunks) {
    long[] state = streams.state(chunks * WORDS);
    for (int first = 0; first < state.length; first += WORDS) {
      for (int at = first; at < first + GROUP; at++) {
        state[2 * GROUP + at] ^= state[at] ^ state[GROUP + at];
      }
    }
    return Span.of(state);
  }
}
