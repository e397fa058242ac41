package whittle.internal.engine.users;

import java.util.Arrays;
import whittle.internal.kernel.Draws;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.kernel.Span;
import whittle.internal.random.UniformMap;
import whittle.internal.selection.Chunk;

/** The kernel's draws, with the rejected ones drawn again in the order of the users. */
record UniformArrivals(UniformMap map) implements Arrivals {
  @Override
  public int advance(SeededChunk seeded, ServiceMask mask, int amount, Kernel kernel, Draws draws) {
    Chunk chunk = seeded.chunk();
    kernel.advanceUniform(seeded.generators(), map, chunk.states, mask, amount, draws);
    long reaching = chunk.lanes.reaching(map.bound());
    int columns = columnsWithRejected(draws, reaching, chunk.lanes.tops());
    if (columns != 0) {
      redrawRejected(seeded, draws, columns, reaching);
    }
    int idle = Math.min(chunk.top(), mask.highestIdle());
    return Math.max(0, Math.max(idle, chunk.top() - amount)) + map.bound() - 1;
  }

  /** Returns a bit for each column that has a rejected value, with no branch to mispredict. */
  private static int columnsWithRejected(Draws draws, long reaching, long tops) {
    int columns = 0;
    for (int column = 0; column < Kernel.COLUMNS; column++) {
      columns |= (int) (-(((draws.columnMaxima[column] + reaching) & tops) >>> 1) >>> 63) << column;
    }
    return columns;
  }

  /** Searches just those columns, and then mends the words that it found in their order. */
  private void redrawRejected(SeededChunk seeded, Draws draws, int columns, long reaching) {
    long[] arrivals = draws.values;
    long[] flags = draws.toRedraw;
    int words = seeded.chunk().states.length();
    long tops = seeded.chunk().lanes.tops();
    int flagWords = (words + Long.SIZE - 1) / Long.SIZE;
    Arrays.fill(flags, 0, flagWords, 0);
    for (int left = columns; left != 0; left &= left - 1) {
      int word = Integer.numberOfTrailingZeros(left);
      while ((word = nextRejected(arrivals, word, words, reaching, tops)) < words) {
        flags[word >>> 6] |= 1L << word;
        word += Kernel.COLUMNS;
      }
    }
    for (int i = 0; i < flagWords; i++) {
      for (long left = flags[i]; left != 0; left &= left - 1) {
        int word = i * Long.SIZE + Long.numberOfTrailingZeros(left);
        redraw(seeded, arrivals, word, (arrivals[word] + reaching) & tops);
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
  private void redraw(SeededChunk seeded, long[] arrivals, int word, long rejected) {
    Lanes lanes = seeded.chunk().lanes;
    Span queues = seeded.chunk().states;
    for (long left = rejected; left != 0; left &= left - 1) {
      int bit = Long.numberOfTrailingZeros(left) + 1 - lanes.bits();
      long change = seeded.redraws().nextInt(map.bound()) - (arrivals[word] >>> bit & lanes.mask());
      arrivals[word] += change << bit;
      queues.array()[queues.from() + word] += change << bit;
    }
  }
}
