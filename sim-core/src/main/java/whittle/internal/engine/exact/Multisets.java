package whittle.internal.engine.exact;

import java.util.Arrays;

/**
 * Numbers the ways in which interchangeable users can hold queues, by the combinatorial number
 * system. A multiset is a sorted array; those with the same longest queue are consecutive.
 */
final class Multisets {
  /** By size and v: the multisets whose queues are all below v. */
  private final int[][] below;

  private final int lengths;

  Multisets(int users, int values) {
    lengths = values;
    below = new int[users + 1][lengths + 1];
    Arrays.fill(below[0], 1);
    for (int size = 1; size <= users; size++) {
      for (int v = 1; v <= lengths; v++) {
        below[size][v] = below[size][v - 1] + below[size - 1][v];
      }
    }
  }

  /** Returns the number of multisets, which may be far too many to build. */
  static double count(long size, int values) {
    return choose((double) size + values - 1, (double) size);
  }

  /** Returns the binomial coefficient, or infinity. */
  static double choose(double n, double k) {
    double ways = 1;
    for (double i = 1; i <= Math.min(k, n - k) && ways < Double.POSITIVE_INFINITY; i++) {
      ways = ways * (n - i + 1) / i;
    }
    return ways;
  }

  int count(int size) {
    return below[size][lengths];
  }

  /** Returns how many multisets of this size have only queues below the given one. */
  int below(int size, int queue) {
    return below[size][queue];
  }

  int number(int[] sorted) {
    int number = 0;
    for (int i = 0; i < sorted.length; i++) {
      number += below[i + 1][sorted[i]];
    }
    return number;
  }

  /**
   * Turns a multiset into the next one. After the last it wraps to the first, and returns false.
   */
  boolean advance(int[] sorted) {
    for (int i = 0; i < sorted.length; i++) {
      if (sorted[i] < (i + 1 < sorted.length ? sorted[i + 1] : lengths - 1)) {
        sorted[i]++;
        Arrays.fill(sorted, 0, i, 0);
        return true;
      }
    }
    Arrays.fill(sorted, 0);
    return false;
  }

  /** Returns, at {@code number * values + q}, the multiset with one more user at queue q. */
  int[] insertions(int size) {
    int[] table = new int[count(size) * lengths];
    int[] sorted = new int[size];
    int[] larger = new int[size + 1];
    int next = 0;
    do {
      for (int queue = 0; queue < lengths; queue++) {
        System.arraycopy(sorted, 0, larger, 0, size);
        larger[size] = queue;
        Arrays.sort(larger);
        table[next++] = number(larger);
      }
    } while (advance(sorted));
    return table;
  }
}
