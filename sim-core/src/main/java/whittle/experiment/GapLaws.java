package whittle.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import whittle.experiment.GapLaw.Kind;
import whittle.internal.arm.ClassModel;
import whittle.internal.diagnostics.Cautions;
import whittle.internal.fluid.AttractorWarnings;
import whittle.internal.fluid.Attractors;
import whittle.internal.run.Outcomes;
import whittle.internal.run.Runner;
import whittle.internal.series.Student;
import whittle.internal.tail.Tail;
import whittle.internal.tail.Unmet;
import whittle.internal.theory.Assumptions;
import whittle.internal.theory.ClassTheory;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InitialState;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.stats.Estimate;

/** Decides which law a policy's gap follows. */
final class GapLaws {
  private static final long[] LARGE_SIZES = {100_000_000L, 10_000_000_000L};
  private static final int REPLICATIONS = 8;

  /** A gap is within so many units of cost, over the square root of N, of its floor. */
  private static final double FINITE_SIZE = 20;

  private static final int STANDARD_ERRORS = 4;
  private static final double SAME_CONSTANT = 0.1;

  private final Scenario scenario;
  private final Simulation options;
  private final List<String> warnings = new ArrayList<>();
  private double[] floors = {};
  private boolean diverted;

  GapLaws(Scenario scenario, Simulation options) {
    this.scenario = scenario;
    this.options = options;
  }

  /** Returns the law near the bound's fixed point, or failing that, where most starts lead. */
  GapLaw anywhere() {
    warnings.addAll(Assumptions.aboutAccuracy(scenario, ClassTheory.of(scenario)));
    return find(false);
  }

  /** Returns the law of runs from the options' own start. */
  GapLaw fromStart() {
    return find(true);
  }

  private GapLaw find(boolean ownStart) {
    Cautions.ranksAlike(scenario, options.discipline()).ifPresent(warnings::add);
    String reason;
    try {
      Tail tail = new Tail(scenario, options.discipline());
      if (!ownStart || tail.returnsFrom(options.initialState())) {
        return nearTheBound(tail);
      }
      reason = "the fluid path from this start does not reach the bound's fixed point";
    } catch (Unmet unmet) {
      reason = unmet.reason();
      if (!options.discipline().hasFluidLimit() || reason.equals(Unmet.TOO_SLOW)) {
        return law(Kind.UNKNOWN, reason);
      }
    }
    Attractors attractors = attractors(scenario, Attractors.THOROUGH);
    Optional<Attractors.Attractor> end =
        ownStart
            ? attractors.from(options.initialState())
            : attractors.principal(InitialState.of(Start.EMPTY));
    diverted = ownStart && attractors.isDiverted(options.initialState());
    AttractorWarnings.ifSeveral(attractors).ifPresent(warnings::add);
    floors = attractors.floors();
    if (!ownStart && floors.length > AttractorWarnings.MOST_NAMED) {
      return law(Kind.UNKNOWN, reason + ", and the fluid cost depends on the start");
    }
    if (end.filter(found -> found.period() > 0).isEmpty()) {
      return law(Kind.UNKNOWN, reason + ", and the fluid path neither settles nor cycles");
    }
    return attractors.isAboveTheBound(end.get())
        ? floor(end.get(), reason)
        : atTheBound(
            ownStart
                ? options.initialState()
                : InitialState.of(
                    floors.length > 1 && !scenario.hasQueues() ? Start.FIXED_POINT : Start.EMPTY),
            reason);
  }

  /**
   * Returns where runs of a scenario end, if {@link #fromStart} found that their path is unstable.
   */
  Optional<Attractors.Attractor> diversion(Scenario rounded) {
    return diverted
        ? attractors(rounded, Attractors.THOROUGH).from(options.initialState())
        : Optional.empty();
  }

  private Attractors attractors(Scenario of, double work) {
    return new Attractors(of, options.discipline(), work);
  }

  /** Returns a warning if a settled run's gap is far from every floor that was found. */
  Optional<String> against(GapLaw law, long users, SimulationResult run) {
    if (law.kind() != Kind.FLOOR || !run.settled()) {
      return Optional.empty();
    }
    RelaxedOptimum optimum = RelaxedOptimum.of(scenario, options.ties());
    double scale =
        Math.abs(optimum.multiplier())
            + optimum.classes().stream()
                .mapToDouble(each -> each.model().weight() * (each.unit() + scenario.buffer()))
                .max()
                .orElseThrow();
    double allowance = FINITE_SIZE * scale / Math.sqrt((double) users);
    return run.gap()
        .filter(
            gap ->
                Arrays.stream(floors)
                    .allMatch(
                        floor ->
                            Math.abs(gap.mean() - floor)
                                > allowance + STANDARD_ERRORS * gap.stderr()))
        .map(
            gap ->
                "the gap is "
                    + AttractorWarnings.digits(gap.mean())
                    + ", and not the floor of "
                    + AttractorWarnings.digits(law.floor().orElseThrow())
                    + "; noise takes the system where no fluid path went, so either may be the"
                    + " limit");
  }

  private GapLaw nearTheBound(Tail tail) {
    // Queues have just two starts, so each is followed to its end.
    Attractors attractors =
        attractors(scenario, scenario.hasQueues() ? Double.POSITIVE_INFINITY : Attractors.THOROUGH);
    tail.fartherEdge().ifPresent(edge -> attractors.add("the farther edge", edge));
    AttractorWarnings.ifAnother(attractors).ifPresent(warnings::add);
    boolean reached = tail.exponent().isPresent();
    return new GapLaw(
        reached ? Kind.EXPONENTIAL : Kind.ZERO,
        tail.exponent(),
        Optional.empty(),
        OptionalDouble.empty(),
        reached ? "" : "no slot with regret can be reached",
        List.copyOf(warnings));
  }

  private GapLaw floor(Attractors.Attractor end, String reason) {
    return law(
        Kind.FLOOR,
        Optional.empty(),
        OptionalDouble.of(end.excess()),
        reason
            + ", and the fluid path "
            + AttractorWarnings.ending(end)
            + (end.period() == 1 ? " above the bound" : ""));
  }

  private GapLaw atTheBound(InitialState start, String reason) {
    if (scenario.alpha() == 1
        && (!scenario.atMost() || options.discipline().ranksIfAny(scenario).isPresent())) {
      return law(
          Kind.ZERO,
          scenario.atMost() ? "every user has a channel" : "every user is always served");
    }
    Optional<Estimate> constant = squareRoot(start);
    return law(
        constant.isPresent() ? Kind.SQUARE_ROOT : Kind.UNKNOWN,
        constant,
        OptionalDouble.empty(),
        reason);
  }

  private GapLaw law(Kind kind, String reason) {
    return law(kind, Optional.empty(), OptionalDouble.empty(), reason);
  }

  private GapLaw law(Kind kind, Optional<Estimate> constant, OptionalDouble floor, String reason) {
    return new GapLaw(kind, OptionalDouble.empty(), constant, floor, reason, List.copyOf(warnings));
  }

  /**
   * Returns the gap times the square root of N, if two settled runs of very many users agree on it.
   */
  private Optional<Estimate> squareRoot(InitialState start) {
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
                    <= SAME_CONSTANT * last.mean()
                        + STANDARD_ERRORS * Math.hypot(first.stderr(), last.stderr()));
  }
}
