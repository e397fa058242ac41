package whittle.internal.selection;

import whittle.internal.kernel.Kernel;

/**
 * Finds a range of one cell's users within a chunk, by their order among the cell's users, and
 * switches their service.
 */
final class CellRange {
  /** The search takes long strides, then short ones, and then single words. */
  private static final int LONG_STRIDE = Kernel.MOST_COMPARED_WORDS;

  private CellRange() {}

  /**
   * Switches the mask's bits of the state's users, from the one with {@code start} of them before
   * it to just before that with {@code end}.
   */
  static void toggle(Chunk chunk, Kernel kernel, int state, int start, int end, long[] mask) {
    toggleBetween(
        chunk,
        kernel,
        state,
        position(chunk, kernel, state, start),
        position(chunk, kernel, state, end),
        mask);
  }

  /** Returns the bit of the chunk that has so many users of this state before it. */
  private static int position(Chunk chunk, Kernel kernel, int state, int before) {
    if (before == 0 || before == chunk.inState(state)) {
      return before == 0 ? 0 : chunk.states.length() * Long.SIZE;
    }
    int word = 0;
    int left = before;
    for (int stride = LONG_STRIDE; stride >= Kernel.GROUP; stride /= LONG_STRIDE / Kernel.GROUP) {
      while (word + stride < chunk.states.length()) {
        int equal = kernel.countEqual(chunk.states, word, word + stride, state);
        if (equal > left) {
          break;
        }
        left -= equal;
        word += stride;
      }
    }
    long equal = equal(chunk, word, state);
    while (Long.bitCount(equal) <= left) {
      left -= Long.bitCount(equal);
      equal = equal(chunk, ++word, state);
    }
    for (; left > 0; left--) {
      equal &= equal - 1;
    }
    return word * Long.SIZE + Long.numberOfTrailingZeros(equal) + 1 - chunk.lanes.bits();
  }

  /** Returns the top bits of one word's lanes that hold the state. */
  private static long equal(Chunk chunk, int word, int state) {
    long tops = chunk.lanes.tops();
    return (tops - (chunk.states.get(word) ^ chunk.lanes.broadcast(state))) & tops;
  }

  /** Switches this state's users, from one bit of the chunk to just before another. */
  private static void toggleBetween(
      Chunk chunk, Kernel kernel, int state, int from, int to, long[] mask) {
    int groupBits = Kernel.GROUP * Long.SIZE;
    int wholeFrom = Math.min((from + groupBits - 1) & -groupBits, to);
    int wholeTo = Math.max(to & -groupBits, wholeFrom);
    toggleInWords(chunk, state, from, wholeFrom, mask);
    kernel.toggleEqual(chunk.states, mask, wholeFrom / Long.SIZE, wholeTo / Long.SIZE, state);
    toggleInWords(chunk, state, wholeTo, to, mask);
  }

  private static void toggleInWords(Chunk chunk, int state, int from, int to, long[] mask) {
    int last = (to - 1) >> 6;
    long within = -1L << from;
    for (int word = from >> 6; word <= last; word++) {
      long equal = equal(chunk, word, state) & within;
      mask[word] ^= word == last ? equal & (-1L >>> -to) : equal;
      within = -1;
    }
  }
}
