package whittle.internal.engine.users;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;
import whittle.internal.kernel.Span;
import whittle.internal.random.UniformMap;

/** The kernel's draws, with the rejected ones drawn again in the order of the users. */
record UniformArrivals(UniformMap map) implements Arrivals {
  @Override
  public int advance(
      Block block, Marks marks, int amount, Kernel kernel, long[] arrivals, long[] flags) {
    Span queues = block.strip().states;
    Lanes lanes = block.strip().lanes;
    int words = queues.length();
    int limit = kernel.advanceUniform(block.generators(), map, queues, marks, amount, arrivals);
    long reaching = lanes.reaching(map.bound());
    long tops = lanes.tops();
    int columns = 0;
    for (int column = 0; column < Kernel.COLUMNS; column++) {
      columns |= (int) (-(((arrivals[words + column] + reaching) & tops) >>> 1) >>> 63) << column;
    }
    if (columns == 0) {
      return limit;
    }
    int flagWords = (words + Long.SIZE - 1) / Long.SIZE;
    Arrays.fill(flags, 0, flagWords, 0);
    for (; columns != 0; columns &= columns - 1) {
      flag(arrivals, Integer.numberOfTrailingZeros(columns), words, reaching, tops, flags);
    }
    for (int i = 0; i < flagWords; i++) {
      for (long left = flags[i]; left != 0; left &= left - 1) {
        int word = i * Long.SIZE + Long.numberOfTrailingZeros(left);
        limit = Math.max(limit, redraw(lanes, queues, arrivals, word, block.redraws()));
      }
    }
    return limit;
  }

  /** Sets the bit of each word of one column that has a rejected value. */
  private static void flag(
      long[] arrivals, int column, int words, long reaching, long tops, long[] flags) {
    for (int word = column; word < words; word += Kernel.COLUMNS) {
      if (((arrivals[word] + reaching) & tops) != 0) {
        flags[word >>> 6] |= 1L << word;
      }
    }
  }

  /** Mends one word of the arrivals and the queues, and returns the longest queue that it mends. */
  private int redraw(
      Lanes lanes, Span queues, long[] arrivals, int word, UniformRandomProvider redraws) {
    int longest = 0;
    long rejected = (arrivals[word] + lanes.reaching(map.bound())) & lanes.tops();
    for (; rejected != 0; rejected &= rejected - 1) {
      int user = word * lanes.perWord() + Long.numberOfTrailingZeros(rejected) / lanes.bits();
      int packets = redraws.nextInt(map.bound());
      int length = lanes.get(queues, user) - lanes.get(arrivals, user) + packets;
      lanes.set(arrivals, user, packets);
      lanes.set(queues, user, length);
      longest = Math.max(longest, length);
    }
    return longest;
  }
}
