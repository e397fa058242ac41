package whittle.cli.trace;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Chooses a few whole values to stand for a trace's slots. It begins with those of least squared
 * error, by Fisher's dynamic programme ("On grouping for maximum homogeneity", 1958), and then
 * moves levels and their borders by single steps while that brings the mean nearer to the trace's.
 */
final class Levels {
  static final int MOST = 256;

  private static final int MOST_BINS = 512;

  /** A bin's key is a float's leading bits, which keep whole numbers up to 4,096 apart. */
  private static final int DROPPED_BITS = 12;

  private static final float TINY = 0x1p-10f;

  /** An error in the mean counts so many times more than the same error in every slot. */
  private static final double MEAN_WEIGHT = 1e3;

  /** A mean that is right to this share needs no more care. */
  private static final double NEAR = 1e-3;

  private static final int MOST_LEVELS_FOR_PAIRS = 16;

  /** The slots and their packets, by key. */
  private final NavigableMap<Integer, double[]> histogram = new TreeMap<>();

  /** By bin: its least key, and the slots and the packets in the bins below it. */
  private int[] keys = {};

  private double[] slotsBelow = {};
  private double[] packetsBelow = {};

  /** Level i is at 2i + 1. It takes the bins from the one at 2i to just before that at 2i + 2. */
  private int[] plan = {};

  /** Whether the first level is 0 and takes every empty slot, since an outage is not a low rate. */
  private boolean keepsZero;

  void add(float packets, long slots) {
    double[] bin = histogram.computeIfAbsent(key(packets), key -> new double[2]);
    bin[0] += (double) slots;
    bin[1] += (double) slots * packets;
  }

  private static int key(float packets) {
    return packets < TINY ? 0 : Float.floatToIntBits(packets) >> DROPPED_BITS;
  }

  /** Returns the level of a slot, once they have been chosen. */
  int of(float packets) {
    int found = Arrays.binarySearch(keys, key(packets));
    int bin = found < 0 ? -found - 2 : found;
    int level = 1;
    while (plan[level + 1] <= bin) {
      level += 2;
    }
    return plan[level];
  }

  void choose(int most) {
    gather();
    keepsZero = keys[0] == 0 && most > 2;
    plan = leastSquares(Math.min(most, keys.length));
    while (Math.abs(bias()) > NEAR * packetsBelow[keys.length]) {
      if (!improve(false) && !(most <= MOST_LEVELS_FOR_PAIRS && improve(true))) {
        break;
      }
    }
  }

  private void gather() {
    int shift = 0;
    while (bins(shift) > MOST_BINS) {
      shift++;
    }
    keys = new int[bins(shift)];
    slotsBelow = new double[keys.length + 1];
    packetsBelow = new double[keys.length + 1];
    int bin = -1;
    for (Map.Entry<Integer, double[]> entry : histogram.entrySet()) {
      if (bin < 0 || keys[bin] >> shift != entry.getKey() >> shift) {
        keys[++bin] = entry.getKey();
        slotsBelow[bin + 1] = slotsBelow[bin];
        packetsBelow[bin + 1] = packetsBelow[bin];
      }
      slotsBelow[bin + 1] += entry.getValue()[0];
      packetsBelow[bin + 1] += entry.getValue()[1];
    }
  }

  private int bins(int shift) {
    return (int) histogram.keySet().stream().map(key -> key >> shift).distinct().count();
  }

  private int[] leastSquares(int levels) {
    int bins = keys.length;
    double[] least = new double[bins + 1];
    Arrays.fill(least, 1, bins + 1, Double.POSITIVE_INFINITY);
    int[][] starts = new int[levels][bins + 1];
    for (int level = 0; level < levels; level++) {
      for (int to = bins; to >= 0; to--) {
        least[to] = Double.POSITIVE_INFINITY;
        for (int from = 0; from < to; from++) {
          double total = least[from] + error(from, to, nearest(from, to));
          if (total < least[to]) {
            least[to] = total;
            starts[level][to] = from;
          }
        }
      }
    }
    int[] found = new int[2 * levels + 1];
    found[2 * levels] = bins;
    for (int at = 2 * levels; at > 0; at -= 2) {
      found[at - 2] = starts[at / 2 - 1][found[at]];
      found[at - 1] = nearest(found[at - 2], found[at]);
    }
    return found;
  }

  private int nearest(int from, int to) {
    return keepsZero && from == 0
        ? 0
        : (int)
            Math.round(
                (packetsBelow[to] - packetsBelow[from]) / (slotsBelow[to] - slotsBelow[from]));
  }

  /** Returns the squared error of a level over some bins, less a part that no level changes. */
  private double error(int from, int to, double level) {
    return level
        * (level * (slotsBelow[to] - slotsBelow[from])
            - 2 * (packetsBelow[to] - packetsBelow[from]));
  }

  /** Returns the packets that the levels add to the trace. */
  private double bias() {
    double bias = -packetsBelow[keys.length];
    for (int at = 1; at < plan.length; at += 2) {
      bias += plan[at] * (slotsBelow[plan[at + 1]] - slotsBelow[plan[at - 1]]);
    }
    return bias;
  }

  private double badness() {
    double squares = 0;
    for (int at = 1; at < plan.length; at += 2) {
      if (plan[at - 1] >= plan[at + 1]
          || plan[at] < (at > 1 ? plan[at - 2] : 0)
          || plan[at + 1] > keys.length) {
        return Double.POSITIVE_INFINITY;
      }
      squares += error(plan[at - 1], plan[at + 1], plan[at]);
    }
    return keepsZero && plan[1] != 0
        ? Double.POSITIVE_INFINITY
        : squares + MEAN_WEIGHT * bias() * bias() / slotsBelow[keys.length];
  }

  /** Takes the best step, or pair of steps, and returns whether any helps. */
  private boolean improve(boolean inPairs) {
    int[] start = plan;
    int[] best = start;
    double least = badness();
    // Step 2i lowers place i + 1 of the plan, and step 2i + 1 raises it.
    int steps = 2 * (start.length - 2);
    for (int first = 0; first < steps; first++) {
      for (int second = inPairs ? 0 : first; second <= first; second++) {
        plan = start.clone();
        plan[1 + first / 2] += 2 * (first % 2) - 1;
        plan[1 + second / 2] += inPairs ? 2 * (second % 2) - 1 : 0;
        double badness = badness();
        best = badness < least ? plan : best;
        least = Math.min(least, badness);
      }
    }
    plan = best;
    return !Arrays.equals(best, start);
  }
}
