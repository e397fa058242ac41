package whittle.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntHeaps;
import java.util.Arrays;
import org.apache.commons.numbers.arrays.Selection;

/**
 * The usual ways to pick the top M. Each gets the same precomputed ranks as the scheduler and looks
 * them up once, orders bare ranks in arrays that it keeps, and is spared a random choice among
 * ties.
 */
final class Selectors {
  private final int[][] ranks;
  private final int[] userRanks;
  private final int[] keys;

  Selectors(int[][] ranks, int users) {
    this.ranks = ranks;
    this.userRanks = new int[users];
    this.keys = new int[users];
  }

  void sort(int[] queues, int[] classes, int[] chosen) {
    rank(queues, classes);
    Arrays.sort(keys);
    collect(keys[keys.length - chosen.length], chosen);
  }

  void radix(int[] queues, int[] classes, int[] chosen) {
    rank(queues, classes);
    IntArrays.radixSort(keys);
    collect(keys[keys.length - chosen.length], chosen);
  }

  /** Keeps the best M so far in a min-heap. A tied user does not disturb it. */
  void heap(int[] queues, int[] classes, int[] chosen) {
    rank(queues, classes);
    IntHeaps.makeHeap(keys, chosen.length, null);
    for (int user = chosen.length; user < keys.length; user++) {
      if (keys[user] > keys[0]) {
        keys[0] = keys[user];
        IntHeaps.downHeap(keys, chosen.length, 0, null);
      }
    }
    collect(keys[0], chosen);
  }

  /** Floyd and Rivest's. */
  void quickselect(int[] queues, int[] classes, int[] chosen) {
    rank(queues, classes);
    Selection.select(keys, keys.length - chosen.length);
    collect(keys[keys.length - chosen.length], chosen);
  }

  /** The same for the input and the answer of the scheduler's fast form. */
  void quickselect(byte[] states, int[] classSizes, int channels, byte[] mask) {
    for (int k = 0, user = 0; k < classSizes.length; k++) {
      int[] rank = ranks[k];
      for (int end = user + classSizes[k]; user < end; user++) {
        userRanks[user] = rank[states[user]];
      }
    }
    System.arraycopy(userRanks, 0, keys, 0, keys.length);
    Selection.select(keys, keys.length - channels);
    int cutoff = keys[keys.length - channels];
    int left = channels;
    for (int user = 0; user < mask.length; user++) {
      int above = (cutoff - userRanks[user]) >>> 31;
      mask[user] = (byte) above;
      left -= above;
    }
    for (int user = 0; left > 0; user++) {
      int tied = Integer.numberOfLeadingZeros(cutoff - userRanks[user]) >>> 5;
      mask[user] |= (byte) tied;
      left -= tied;
    }
  }

  private void rank(int[] queues, int[] classes) {
    for (int user = 0; user < queues.length; user++) {
      userRanks[user] = ranks[classes[user]][queues[user]];
    }
    System.arraycopy(userRanks, 0, keys, 0, keys.length);
  }

  /** Branch-free, like the scheduler's own last pass. */
  private void collect(int cutoff, int[] chosen) {
    int above = 0;
    int tied = 0;
    for (int user = 0; user < keys.length; user++) {
      int lead = cutoff - userRanks[user];
      chosen[above] = user;
      keys[tied] = user;
      above += lead >>> 31;
      tied += Integer.numberOfLeadingZeros(lead) >>> 5;
    }
    System.arraycopy(keys, 0, chosen, above, chosen.length - above);
  }
}
