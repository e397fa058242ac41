package whittle.internal.theory;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import whittle.internal.lists.LazyList;

/** Turns exact priorities, by class and state, into whole numbers of the same order. */
public final class Ranks {
  private static final String TASK = "ranks";

  private Ranks() {}

  /**
   * Replaces each value by the number of distinct values below it. Doubles decide, unless two
   * values turn out to differ by less than they show.
   */
  public static int[][] of(List<List<Ratio>> values) {
    return of(values, new double[values.size()][]);
  }

  /** Likewise, and leaves each class's values as doubles in the given table. */
  public static int[][] of(List<List<Ratio>> values, double[][] rounded) {
    LazyList.forEach(
        values,
        TASK,
        k -> rounded[k] = values.get(k).stream().mapToDouble(Ratio::doubleValue).toArray());
    double[] order = distinct(rounded);
    int[][] ranks = new int[rounded.length][];
    LazyList.forEach(
        values,
        TASK,
        k -> {
          ranks[k] = new int[rounded[k].length];
          Arrays.setAll(ranks[k], state -> Arrays.binarySearch(order, rounded[k][state] + 0.0));
        });
    return tiesAreExact(values, ranks, order.length) ? ranks : exactly(values);
  }

  /** Returns the different numbers of a table, in order. */
  static double[] distinct(double[][] table) {
    double[] all =
        new double[Math.toIntExact(Arrays.stream(table).mapToLong(row -> row.length).sum())];
    int count = 0;
    for (double[] row : table) {
      for (double value : row) {
        all[count++] = value + 0.0;
      }
    }
    Arrays.sort(all);
    count = 0;
    for (int i = 0; i < all.length; i++) {
      if (i == 0 || all[i] != all[count - 1]) {
        all[count++] = all[i];
      }
    }
    return Arrays.copyOf(all, count);
  }

  private static boolean tiesAreExact(List<List<Ratio>> values, int[][] ranks, int size) {
    int[] left = new int[size];
    Arrays.stream(ranks).flatMapToInt(Arrays::stream).forEach(rank -> left[rank]++);
    Map<Integer, Ratio> open = new HashMap<>();
    for (int k = 0; k < ranks.length; k++) {
      List<Ratio> row = null;
      for (int state = 0; state < ranks[k].length; state++) {
        int rank = ranks[k][state];
        if (--left[rank] > 0 || open.containsKey(rank)) {
          row = row == null ? values.get(k) : row;
          Ratio earlier = left[rank] > 0 ? open.put(rank, row.get(state)) : open.remove(rank);
          if (earlier != null && earlier.compareTo(row.get(state)) != 0) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** Does the same for any values, by comparing them. */
  public static <T extends Comparable<T>> int[][] exactly(List<List<T>> values) {
    TreeMap<T, Integer> order = new TreeMap<>();
    values.forEach(row -> row.forEach(value -> order.put(value, 0)));
    int next = 0;
    for (Map.Entry<T, Integer> entry : order.entrySet()) {
      entry.setValue(next++);
    }
    return values.stream()
        .map(row -> row.stream().mapToInt(value -> order.getOrDefault(value, 0)).toArray())
        .toArray(int[][]::new);
  }

  /** Returns how many of a table's ranks belong to values at or below a limit. */
  public static <T extends Comparable<T>> int upTo(List<List<T>> values, int[][] ranks, T limit) {
    int count = 0;
    for (int k = 0; k < ranks.length; k++) {
      List<T> row = null;
      for (int state = 0; state < ranks[k].length; state++) {
        if (ranks[k][state] >= count) {
          row = row == null ? values.get(k) : row;
          count = row.get(state).compareTo(limit) <= 0 ? ranks[k][state] + 1 : count;
        }
      }
    }
    return count;
  }
}
