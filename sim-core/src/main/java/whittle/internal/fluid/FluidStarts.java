package whittle.internal.fluid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Starts;
import whittle.internal.limits.Limits;
import whittle.internal.markov.ClosedSets;
import whittle.internal.random.Streams;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InitialState;
import whittle.model.Scenario;
import whittle.model.Start;

/**
 * Starts from which to look for attractors. Queues start empty and full. Arms start in the states
 * that a user at the bound can reach, taken in an order that does not depend on their numbers.
 */
final class FluidStarts {
  private static final int MOST_PURE = 32;
  private static final int MIXTURES = 12;

  /** This power of a uniform weight puts most of a mixture in a few states. */
  private static final int CONCENTRATION = 4;

  private final Scenario scenario;
  private final RelaxedOptimum optimum;
  private final List<ClassModel> models;

  /** By class. */
  private final int[][] states;

  FluidStarts(Scenario scenario, RelaxedOptimum optimum, RankTable ranks) {
    this.scenario = scenario;
    this.optimum = optimum;
    models = optimum.classes().stream().map(ClassOptimum::model).toList();
    states =
        IntStream.range(0, models.size())
            .mapToObj(
                k ->
                    scenario.hasQueues()
                        ? IntStream.range(0, models.get(k).states()).toArray()
                        : inOrder(optimum.classes().get(k), ranks.ranks()[k]))
            .toArray(int[][]::new);
  }

  private static int[] inOrder(ClassOptimum optimum, int[] ranks) {
    Dynamics arm = optimum.model().arm();
    double[] law = optimum.law();
    // Rounded, since its last bits do depend on the numbering.
    IntToDoubleFunction mass = state -> (float) law[state];
    return ClosedSets.reachable(
            IntStream.range(0, law.length).filter(state -> law[state] > 0), arm::successors)
        .stream()
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(state -> ranks[state])
                .thenComparingDouble(state -> arm.cost(state, false))
                .thenComparingDouble(state -> arm.cost(state, true))
                .thenComparingDouble(mass::applyAsDouble))
        .mapToInt(state -> state)
        .toArray();
  }

  static String name(InitialState start) {
    if (start.named().isEmpty()) {
      return "the start " + start;
    }
    return switch (start.named().get()) {
      case EMPTY -> "an empty start";
      case FULL -> "a full start";
      case FIXED_POINT -> "the bound's fixed point";
    };
  }

  Occupancy of(InitialState start) {
    return Occupancy.of(Starts.fractions(optimum, start));
  }

  /** Returns whether this start lies among the states that are searched. */
  boolean spans(InitialState start) {
    Occupancy origin = of(start);
    return IntStream.range(0, states.length)
        .allMatch(k -> Arrays.stream(states[k]).anyMatch(state -> origin.cells(k).get(state) > 0));
  }

  /** Returns the starts by their names. */
  Map<String, Occupancy> spread() {
    Map<String, Occupancy> all = new LinkedHashMap<>();
    if (scenario.hasQueues()) {
      Stream.of(Start.EMPTY, Start.FULL)
          .map(InitialState::of)
          .forEach(start -> all.put(name(start), of(start)));
      return all;
    }
    int pure =
        Math.min(MOST_PURE, Arrays.stream(states).mapToInt(own -> own.length).max().orElseThrow());
    for (int i = 0; i < pure; i++) {
      double place = pure == 1 ? 0 : i / (pure - 1.0);
      addPure(all, own -> own[(int) Math.round(place * (own.length - 1))]);
    }
    UniformRandomProvider random = new Streams(0).next();
    for (int i = 0; i < MIXTURES && states.length > 1; i++) {
      addPure(all, own -> own[random.nextInt(own.length)]);
    }
    for (int i = 1; i <= MIXTURES; i++) {
      Occupancy mixture = Occupancy.empty(models);
      for (int k = 0; k < states.length; k++) {
        for (int state : states[k]) {
          mixture.cells(k).set(state, StrictMath.pow(1 - random.nextDouble(), CONCENTRATION));
        }
        mixture.cells(k).scaleTo(models.get(k).share(), 0);
      }
      all.put("mixed start " + i, mixture);
    }
    return all;
  }

  private void addPure(Map<String, Occupancy> all, ToIntFunction<int[]> choice) {
    int[] chosen = Arrays.stream(states).mapToInt(choice).toArray();
    Occupancy start = Occupancy.empty(models);
    for (int k = 0; k < chosen.length; k++) {
      start.cells(k).set(chosen[k], models.get(k).share());
    }
    all.put(
        chosen.length > Limits.CLASSES
            ? "pure start " + (all.size() + 1)
            : Arrays.stream(chosen)
                .mapToObj(String::valueOf)
                .collect(Collectors.joining(", ", chosen.length == 1 ? "state " : "states ", "")),
        start);
  }
}
