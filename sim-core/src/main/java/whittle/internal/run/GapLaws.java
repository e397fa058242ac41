package whittle.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import whittle.experiment.FluidResult;
import whittle.experiment.GapLaw;
import whittle.experiment.GapLaw.Kind;
import whittle.experiment.Simulation;
import whittle.internal.arm.ClassModel;
import whittle.internal.series.Student;
import whittle.internal.tail.Tail;
import whittle.internal.tail.Unmet;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.stats.Estimate;

/** Decides which law a policy's gap follows. */
final class GapLaws {
  private static final long[] LARGE_SIZES = {100_000_000L, 10_000_000_000L};
  private static final int REPLICATIONS = 8;

  private GapLaws() {}

  /** Returns the law near the bound's fixed point, or failing that, from empty. */
  static GapLaw of(Scenario scenario, Simulation options) {
    return of(scenario, options, Optional.empty());
  }

  /** Returns the law of runs from the options' own start. */
  static GapLaw fromStart(Scenario scenario, Simulation options) {
    return of(scenario, options, Optional.of(options.start()));
  }

  private static GapLaw of(Scenario scenario, Simulation options, Optional<Start> start) {
    String reason;
    try {
      Tail tail = new Tail(scenario, options.policy(), options.ties());
      if (start.map(tail::returnsFrom).orElse(true)) {
        return nearTheBound(tail);
      }
      reason = "the fluid path from this start does not reach the bound's fixed point";
    } catch (Unmet unmet) {
      reason = unmet.reason();
    }
    return options.policy().usesHistory()
        ? GapLaw.of(Kind.UNKNOWN, reason)
        : byFluidCost(scenario, options, start.orElse(Start.EMPTY), reason);
  }

  private static GapLaw nearTheBound(Tail tail) {
    List<String> places = tail.otherAttractors();
    List<String> warnings =
        places.isEmpty()
            ? List.of()
            : List.of(
                "The fluid path does not return to the bound's fixed point from "
                    + String.join(" or ", places)
                    + ". The system has another attractor, and this gap holds only until it gets"
                    + " there.");
    boolean reached = tail.exponent().isPresent();
    return new GapLaw(
        reached ? Kind.EXPONENTIAL : Kind.ZERO,
        tail.exponent(),
        Optional.empty(),
        OptionalDouble.empty(),
        reached ? "" : "no slot with regret can be reached",
        warnings);
  }

  private static GapLaw byFluidCost(
      Scenario scenario, Simulation options, Start start, String reason) {
    FluidResult path =
        new FluidPath(scenario, options.policy(), options.ties(), start, OptionalInt.empty())
            .result(1);
    if (path.period().isEmpty()) {
      return GapLaw.of(Kind.UNKNOWN, reason + ", and the fluid path neither settles nor cycles");
    }
    double floor = path.cost() - path.bound();
    if (floor
        > 1e-8
            * path.trajectory().stream()
                .mapToDouble(point -> Math.abs(point.cost()))
                .max()
                .orElseThrow()) {
      String ending =
          path.settled()
              ? "settles above the bound"
              : "is stuck in a cycle of period " + path.period().getAsInt();
      return new GapLaw(
          Kind.FLOOR,
          OptionalDouble.empty(),
          Optional.empty(),
          OptionalDouble.of(floor),
          reason + ", and the fluid path " + ending,
          List.of());
    }
    if (scenario.alpha() == 1) {
      return GapLaw.of(Kind.ZERO, "every user is always served");
    }
    return squareRoot(scenario, options, start)
        .map(
            constant ->
                new GapLaw(
                    Kind.SQUARE_ROOT,
                    OptionalDouble.empty(),
                    Optional.of(constant),
                    OptionalDouble.empty(),
                    reason,
                    List.of()))
        .orElse(GapLaw.of(Kind.UNKNOWN, reason));
  }

  /**
   * Returns the gap times the square root of N, if two settled runs of very many users agree on it.
   */
  private static Optional<Estimate> squareRoot(Scenario scenario, Simulation options, Start start) {
    Simulation large =
        Simulation.builder()
            .policy(options.policy())
            .ties(options.ties())
            .start(start)
            .seed(options.seed())
            .threads(options.threads())
            .replications(REPLICATIONS)
            .build();
    List<Estimate> constants = new ArrayList<>();
    for (long users : LARGE_SIZES) {
      double root = Math.sqrt((double) users);
      double smallest =
          ClassModel.of(scenario).stream()
              .mapToDouble(ClassModel::share)
              .reduce(scenario.alpha(), Math::min);
      Optional<Estimate> gap =
          Optional.of(users)
              .filter(size -> smallest * root >= 1)
              .map(
                  size ->
                      Runner.run(ConvergenceStudy.plan(scenario.population(size), large))
                          .outcomes())
              .filter(Outcomes::settled)
              .flatMap(Outcomes::gap);
      if (gap.isEmpty()) {
        return Optional.empty();
      }
      constants.add(
          Student.of(gap.get().mean() * root, gap.get().stderr() * root, REPLICATIONS - 1));
    }
    Estimate first = constants.get(0);
    Estimate last = constants.get(1);
    return Optional.of(last)
        .filter(
            constant ->
                Math.abs(last.mean() - first.mean())
                    <= 0.1 * last.mean() + 4 * Math.hypot(first.stderr(), last.stderr()));
  }
}
