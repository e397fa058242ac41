package whittle.internal.selection;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** A policy's exact priority for each class and queue length. */
public interface Priorities {
  /** Returns one list per class, with an entry for each queue length from 0 to the buffer. */
  List<List<Ratio>> of(Scenario scenario);

  /** Replaces each value by the number of distinct values below it. */
  static <T extends Comparable<T>> int[][] ranks(List<List<T>> values) {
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
}
