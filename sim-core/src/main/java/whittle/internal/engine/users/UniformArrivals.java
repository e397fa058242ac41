package whittle.internal.engine.users;

import java.util.Arrays;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;
import whittle.internal.kernel.Span;
import whittle.internal.random.UniformMap;
import whittle.internal.selection.Strip;

/** The kernel's draws, with the rejected ones drawn again in the order of the users. */
record UniformArrivals(UniformMap map) implements Arrivals {
  @Override
  public int advance(
      Block block, Marks marks, int amount, Kernel kernel, long[] arrivals, long[] flags) {
    Strip strip = block.strip();
    kernel.advanceUniform(block.generators(), map, strip.states, marks, amount, arrivals);
    int words = strip.states.length();
    long reaching = strip.lanes.reaching(map.bound());
    long reached = 0;
    for (int column = 0; column < Kernel.COLUMNS; column++) {
      reached |= arrivals[words + column] + reaching;
    }
    if ((reached & strip.lanes.tops()) != 0) {
      redrawRejected(block, arrivals, reaching, flags);
    }
    int idle = Math.min(strip.top(), marks.highestIdle());
    return Math.max(0, Math.max(idle, strip.top() - amount)) + map.bound() - 1;
  }

  private void redrawRejected(Block block, long[] arrivals, long reaching, long[] flags) {
    int words = block.strip().states.length();
    long tops = block.strip().lanes.tops();
    int flagWords = (words + Long.SIZE - 1) / Long.SIZE;
    Arrays.fill(flags, 0, flagWords, 0);
    int columns = 0;
    for (int column = 0; column < Kernel.COLUMNS; column++) {
      columns |= (int) (-(((arrivals[words + column] + reaching) & tops) >>> 1) >>> 63) << column;
    }
    for (; columns != 0; columns &= columns - 1) {
      int word = Integer.numberOfTrailingZeros(columns);
      while ((word = nextRejected(arrivals, word, words, reaching, tops)) < words) {
        flags[word >>> 6] |= 1L << word;
        word += Kernel.COLUMNS;
      }
    }
    for (int i = 0; i < flagWords; i++) {
      for (long left = flags[i]; left != 0; left &= left - 1) {
        int word = i * Long.SIZE + Long.numberOfTrailingZeros(left);
        redraw(block, arrivals, word, (arrivals[word] + reaching) & tops);
      }
    }
  }

  /**
   * Returns the first word of a column, from this one on, that has a rejected value, or the end.
   */
  private static int nextRejected(long[] arrivals, int from, int end, long reaching, long tops) {
    for (int word = from; word < end; word += Kernel.COLUMNS) {
      if (((arrivals[word] + reaching) & tops) != 0) {
        return word;
      }
    }
    return end;
  }

  /** Mends one word of the arrivals and the queues, given the top bits of the rejected lanes. */
  private void redraw(Block block, long[] arrivals, int word, long rejected) {
    Lanes lanes = block.strip().lanes;
    Span queues = block.strip().states;
    for (long left = rejected; left != 0; left &= left - 1) {
      int bit = Long.numberOfTrailingZeros(left) + 1 - lanes.bits();
      long change = block.redraws().nextInt(map.bound()) - (arrivals[word] >>> bit & lanes.mask());
      arrivals[word] += change << bit;
      queues.array()[queues.from() + word] += change << bit;
    }
  }
}
