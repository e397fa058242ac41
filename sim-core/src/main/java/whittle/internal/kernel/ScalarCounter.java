package whittle.internal.kernel;

import java.util.Arrays;

/** The scalar kernel's histogram: one increment for each user, or for two with short queues. */
final class ScalarCounter {
  /** Neighbours count into separate tallies, so equal queues do not wait on one another. */
  private static final int TALLIES = 4;

  /** Two values below this fit one byte. */
  private static final int PAIRED = 16;

  private static final int PAIRS = PAIRED * PAIRED;

  /** With fewer words, adding up the pairs takes longer than counting by them saves. */
  private static final int LEAST_PAIRED_WORDS = 256;

  private final Lanes lanes;
  private final int[] tallies;

  /** Two tallies of every pair, one after the other. */
  private final int[] pairs = new int[2 * PAIRS];

  ScalarCounter(Lanes lanes, int states) {
    this.lanes = lanes;
    this.tallies = new int[TALLIES * Math.max(states, 1 << Byte.SIZE)];
  }

  /** Does {@link Kernel#count}, exactly. */
  void count(Span chunk, int ceiling, Histogram into) {
    if (lanes.bits() == Short.SIZE) {
      tallyShorts(chunk);
    } else if (ceiling < PAIRED && chunk.length() >= LEAST_PAIRED_WORDS) {
      tallyPairs(chunk);
      splitPairs(ceiling);
    } else {
      tallyBytes(chunk);
    }
    int top = 0;
    for (int value = 0; value <= ceiling; value++) {
      int at = TALLIES * value;
      int users = tallies[at] + tallies[at + 1] + tallies[at + 2] + tallies[at + 3];
      into.counts[value] = users;
      top = users > 0 ? value : top;
    }
    Arrays.fill(tallies, 0, TALLIES * (top + 1), 0);
    into.top = top;
  }

  private void tallyPairs(Span chunk) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int half = chunk.length() / 2;
    int[] counts = pairs;
    for (int i = from; i < from + half; i++) {
      long both = queues[i] + PAIRED * queues[i + half];
      int low = (int) both;
      int high = (int) (both >>> Integer.SIZE);
      counts[low & 0xFF]++;
      counts[PAIRS + ((low >>> 8) & 0xFF)]++;
      counts[(low >>> 16) & 0xFF]++;
      counts[PAIRS + (low >>> 24)]++;
      counts[high & 0xFF]++;
      counts[PAIRS + ((high >>> 8) & 0xFF)]++;
      counts[(high >>> 16) & 0xFF]++;
      counts[PAIRS + (high >>> 24)]++;
    }
  }

  private void splitPairs(int ceiling) {
    for (int second = 0; second <= ceiling; second++) {
      int all = 0;
      for (int first = 0; first <= ceiling; first++) {
        int users = pairs[first + PAIRED * second] + pairs[PAIRS + first + PAIRED * second];
        tallies[TALLIES * first] += users;
        all += users;
      }
      tallies[TALLIES * second] += all;
    }
    Arrays.fill(pairs, 0);
  }

  private void tallyBytes(Span chunk) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    int[] counts = tallies;
    for (int i = 0; i < words; i++) {
      int low = (int) queues[from + i];
      int high = (int) (queues[from + i] >>> Integer.SIZE);
      counts[TALLIES * (low & 0xFF)]++;
      counts[TALLIES * ((low >>> 8) & 0xFF) + 1]++;
      counts[TALLIES * ((low >>> 16) & 0xFF) + 2]++;
      counts[TALLIES * (low >>> 24) + 3]++;
      counts[TALLIES * (high & 0xFF)]++;
      counts[TALLIES * ((high >>> 8) & 0xFF) + 1]++;
      counts[TALLIES * ((high >>> 16) & 0xFF) + 2]++;
      counts[TALLIES * (high >>> 24) + 3]++;
    }
  }

  private void tallyShorts(Span chunk) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    int[] counts = tallies;
    for (int i = 0; i < words; i++) {
      long word = queues[from + i];
      counts[TALLIES * (char) word]++;
      counts[TALLIES * (char) (word >>> 16) + 1]++;
      counts[TALLIES * (char) (word >>> 32) + 2]++;
      counts[TALLIES * (char) (word >>> 48) + 3]++;
    }
  }
}
