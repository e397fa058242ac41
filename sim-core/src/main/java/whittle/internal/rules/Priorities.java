package whittle.internal.rules;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.Packets;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Scenario;

/** Builds tables of priorities, and turns them into ranks. */
public final class Priorities {
  private Priorities() {}

  /** One cell's priority. */
  @FunctionalInterface
  public interface OfCell {
    BigDecimal of(int userClass, Dynamics arm, int state);
  }

  /** Returns the table of these priorities. */
  public static List<List<Ratio>> table(Scenario scenario, OfCell priority) {
    List<ClassModel> models = ClassModel.of(scenario);
    return IntStream.range(0, models.size())
        .mapToObj(
            k ->
                IntStream.range(0, models.get(k).states())
                    .mapToObj(state -> Ratio.of(priority.of(k, models.get(k).arm(), state)))
                    .toList())
        .toList();
  }

  /** Returns the table of each class's weight times a number of packets. */
  static List<List<Ratio>> weighted(
      Scenario scenario, Rule rule, ToIntBiFunction<Packets, Integer> packets) {
    requireQueues(scenario, rule);
    return table(
        scenario,
        (k, arm, state) ->
            scenario
                .classes()
                .get(k)
                .weight()
                .multiply(BigDecimal.valueOf(packets.applyAsInt(arm, state))));
  }

  static void requireQueues(Scenario scenario, Rule rule) {
    if (!scenario.hasQueues()) {
      throw new InputException(
          "policy",
          rule.name()
              + " weighs queues and rates, which an arm does not have; use whittle, lp-priority or"
              + " myopic");
    }
  }

  /** Replaces each value by the number of distinct values below it. */
  public static <T extends Comparable<T>> int[][] ranks(List<List<T>> values) {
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

  /** Returns how many of those ranks belong to values at or below a limit. */
  public static <T extends Comparable<T>> int ranksUpTo(List<List<T>> values, T limit) {
    TreeSet<T> distinct = new TreeSet<>();
    values.forEach(distinct::addAll);
    return distinct.headSet(limit, true).size();
  }
}
