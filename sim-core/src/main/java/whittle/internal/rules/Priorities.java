package whittle.internal.rules;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.Packets;
import whittle.internal.lists.LazyList;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Scenario;

/** Builds tables of priorities. */
public final class Priorities {
  private Priorities() {}

  /** A policy's priorities. */
  @FunctionalInterface
  public interface OfClass {
    /** Returns the priorities of one class, by state. */
    IntFunction<BigDecimal> of(int userClass, Dynamics arm);
  }

  /** Returns the table of these priorities. */
  public static List<List<Ratio>> table(Scenario scenario, OfClass priority) {
    List<ClassModel> models = ClassModel.inTurn(scenario);
    return LazyList.like(
        models,
        k -> {
          Dynamics arm = models.get(k).arm();
          return IntStream.range(0, arm.states())
              .mapToObj(priority.of(k, arm))
              .map(Ratio::of)
              .toList();
        });
  }

  /** Returns the table of each class's weight times a value of the state. */
  static List<List<Ratio>> weighted(
      Scenario scenario, BiFunction<Dynamics, Integer, BigDecimal> value) {
    return table(
        scenario,
        (k, arm) -> {
          BigDecimal weight = scenario.classes().get(k).weight();
          return state -> weight.multiply(value.apply(arm, state));
        });
  }

  /** Returns the table of each class's weight times a number of packets. */
  static List<List<Ratio>> weighted(
      Scenario scenario, Rule rule, ToIntBiFunction<Packets, Integer> packets) {
    requireQueues(scenario, rule);
    return weighted(scenario, (arm, state) -> BigDecimal.valueOf(packets.applyAsInt(arm, state)));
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
}
