package whittle.bench;

import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongHeaps;
import java.util.Arrays;
import org.apache.commons.numbers.arrays.Selection;

/**
 * The usual ways to pick the top M. Each gets the same precomputed ranks as the scheduler, works on
 * primitives in arrays that it keeps, and is spared a random choice among ties.
 */
final class Selectors {
  private final int[][] ranks;

  /** A user's rank above its number, so that ordering keys orders users. */
  private final long[] keys;

  private final int[] userRanks;

  Selectors(int[][] ranks, int users) {
    this.ranks = ranks;
    this.keys = new long[users];
    this.userRanks = new int[users];
  }

  void sort(int[] queues, int[] classes, int[] chosen) {
    fillKeys(queues, classes);
    Arrays.sort(keys);
    unpack(keys.length - chosen.length, chosen);
  }

  void radix(int[] queues, int[] classes, int[] chosen) {
    fillKeys(queues, classes);
    LongArrays.radixSort(keys);
    unpack(keys.length - chosen.length, chosen);
  }

  /** Keeps the best M so far in a min-heap. A tied user does not disturb it. */
  void heap(int[] queues, int[] classes, int[] chosen) {
    int size = chosen.length;
    for (int user = 0; user < size; user++) {
      keys[user] = key(ranks[classes[user]][queues[user]], user);
    }
    LongHeaps.makeHeap(keys, size, null);
    for (int user = size; user < queues.length; user++) {
      int rank = ranks[classes[user]][queues[user]];
      if (rank > keys[0] >>> Integer.SIZE) {
        keys[0] = key(rank, user);
        LongHeaps.downHeap(keys, size, 0, null);
      }
    }
    unpack(0, chosen);
  }

  /** Finds the cut-off rank by Floyd and Rivest's quickselect, then collects the users. */
  void quickselect(int[] queues, int[] classes, int[] chosen) {
    for (int user = 0; user < queues.length; user++) {
      userRanks[user] = ranks[classes[user]][queues[user]];
    }
    Selection.select(userRanks, queues.length - chosen.length);
    int cutoff = userRanks[queues.length - chosen.length];
    int above = 0;
    int tied = 0;
    for (int user = 0; user < queues.length; user++) {
      // Branch-free, like the scheduler's own last pass.
      int lead = cutoff - ranks[classes[user]][queues[user]];
      chosen[above] = user;
      userRanks[tied] = user;
      above += lead >>> 31;
      tied += Integer.numberOfLeadingZeros(lead) >>> 5;
    }
    System.arraycopy(userRanks, 0, chosen, above, chosen.length - above);
  }

  private void fillKeys(int[] queues, int[] classes) {
    for (int user = 0; user < queues.length; user++) {
      keys[user] = key(ranks[classes[user]][queues[user]], user);
    }
  }

  private static long key(int rank, int user) {
    return (long) rank << Integer.SIZE | user;
  }

  private void unpack(int from, int[] chosen) {
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = (int) keys[from + i];
    }
  }
}
