package whittle.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import whittle.experiment.Gap.Method;
import whittle.internal.engine.Setup;
import whittle.internal.run.Plan;
import whittle.internal.run.RunOptions;
import whittle.internal.run.Runner;
import whittle.internal.run.SlotCost;
import whittle.internal.tail.Tail;
import whittle.internal.tail.TiltedPaths;
import whittle.internal.tail.Unmet;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.stats.Estimate;

/** Finds the gap at each size by the best method that its own rounded scenario allows. */
final class GapStudy {
  /** Below this exponent times N, regret is common enough to measure directly. */
  private static final double RARE = 3;

  /** From this one on, the prediction should be right to a few per cent. */
  private static final double ASYMPTOTIC = 10;

  private static final double PREDICTION_LOG10_ERROR = 0.03;

  /** At smaller sizes, a prediction that the measurement shows to be off by 2 is left out. */
  private static final double REFUTED_LOG10_ERROR = 0.3;

  private static final double LARGEST_RELATIVE_ERROR = 0.1;
  private static final double FEWEST_EFFECTIVE_PATHS = 50;
  private static final double MOST_BYTES = 5e8;

  private static final Budget FULL = new Budget(20_000, 6e10, "more --paths");
  private static final Budget BESIDE_A_RUN = new Budget(4_000, 4e9, "the gap command");
  private static final int STANDARD_ERRORS = 4;

  /**
   * The paths to run unless told, and the most nanoseconds, by {@link SlotCost}, to spend on them.
   *
   * @param remedy how to get more, in the flags that the command has
   */
  private record Budget(int paths, double nanos, String remedy) {}

  private final Plan plan;
  private final OptionalInt askedPaths;
  private final GapLaws laws;
  private final GapLaw law;
  private final long users;
  private final List<String> warnings = new ArrayList<>();
  private final Optional<Tail> tail;

  private GapStudy(Plan plan, OptionalInt askedPaths, GapLaws laws, GapLaw law) {
    this.askedPaths = askedPaths;
    this.laws = laws;
    this.law = law;
    this.plan = plan;
    this.users = plan.population().users();
    this.tail = law.kind() == GapLaw.Kind.EXPONENTIAL ? ownTail() : Optional.empty();
  }

  /** Returns the law and every size's gap. */
  static GapResult run(Scenario scenario, List<Population> populations, Simulation asked) {
    List<Population> sizes = ConvergenceStudy.inOrder(populations);
    sizes.forEach(asked::check);
    GapLaws laws = new GapLaws(scenario, asked);
    GapLaw law = laws.anywhere();
    Simulation options =
        asked.toBuilder()
            .replications(asked.replications().orElse(Simulation.CONVERGE_REPLICATIONS))
            .start(
                law.kind() == GapLaw.Kind.EXPONENTIAL
                    ? InitialState.of(Start.FIXED_POINT)
                    : asked.initialState())
            .build();
    List<Gap> rows = new ArrayList<>();
    for (Population population : sizes) {
      GapStudy study =
          new GapStudy(
              ConvergenceStudy.plan(population, options.asPart(rows.size(), sizes.size())),
              asked.paths(),
              laws,
              law);
      rows.add(study.rarity() >= RARE ? study.sampled(FULL) : study.best(study.direct(), FULL));
      asked.progress().accept((double) rows.size() / sizes.size());
    }
    return new GapResult(law, List.copyOf(rows));
  }

  /** Returns a run's own gap, or where that is unresolved, a quick one by another method. */
  static Gap beside(SimulationResult run, Plan plan, OptionalInt paths, GapLaws laws, GapLaw law) {
    return new GapStudy(plan, paths, laws, law).best(run, BESIDE_A_RUN);
  }

  private Optional<Tail> ownTail() {
    try {
      return Optional.of(new Tail(plan.population().scenario(), plan.options().discipline()))
          .filter(own -> own.exponent().isPresent());
    } catch (Unmet unmet) {
      warn("there is no prediction, because with whole users and channels " + unmet.reason());
      return Optional.empty();
    }
  }

  private double rarity() {
    return tail.map(own -> own.exponent().orElseThrow() * (double) users).orElse(0.0);
  }

  private SimulationResult direct() {
    SimulationResult run = Results.of(Runner.run(plan));
    run.doubts().stream()
        .limit(1)
        .forEach(
            doubt ->
                warn("the run has not settled, as " + doubt.reason() + "; use " + remedy(doubt)));
    return run;
  }

  /** The command has no flag for the warm-up, whose cap grows with the slots. */
  private static String remedy(Doubt doubt) {
    return (doubt == Doubt.TRANSIENT ? Doubt.TOO_SHORT : doubt).remedy();
  }

  private Gap best(SimulationResult run, Budget budget) {
    laws.against(law, users, run).ifPresent(this::warn);
    return run.gap().isEmpty() && tail.isPresent()
        ? sampled(budget)
        : gap(Method.DIRECT, Gap.direct(users, run).log10());
  }

  private Gap sampled(Budget budget) {
    Tail own = tail.orElseThrow();
    RunOptions options = plan.options();
    List<TiltedPaths.Side> sides = own.sides(users, 1);
    int paths = askedPaths.orElse(budget.paths());
    double slots = sides.stream().mapToInt(side -> side.tilts().size()).sum();
    // A path's relative standard deviation is about the fourth root of the rarity.
    boolean worthwhile =
        Math.sqrt(Math.sqrt(rarity()) / paths) <= LARGEST_RELATIVE_ERROR
            || rarity() < ASYMPTOTIC * ASYMPTOTIC;
    boolean affordable =
        askedPaths.isPresent()
            || paths * slots * SlotCost.of(plan.population(), options.discipline()).counts()
                <= budget.nanos();
    if (!worthwhile || !affordable || slots * own.bytesPerTilt() > MOST_BYTES) {
      return gap(Method.PREDICTED, Optional.empty());
    }
    TiltedPaths.Measured measured =
        TiltedPaths.measure(
            Setup.of(plan.population(), options.discipline(), Start.FIXED_POINT),
            sides,
            paths,
            options.seed(),
            options.threads());
    if (!(measured.effectivePaths() >= FEWEST_EFFECTIVE_PATHS)) {
      warn(
          "the weights rest on a few paths, so the interval may be too narrow; use "
              + budget.remedy());
    }
    return gap(measured.log10().isPresent() ? Method.TILTED : Method.PREDICTED, measured.log10());
  }

  private Gap gap(Method method, Optional<Estimate> log10) {
    OptionalDouble predicted =
        tail.map(own -> own.log10Predicted(users)).orElse(OptionalDouble.empty());
    double error =
        predicted.isPresent() && log10.isPresent()
            ? Math.abs(log10.get().mean() - predicted.getAsDouble())
                - STANDARD_ERRORS * log10.get().stderr()
            : 0;
    if (rarity() > ASYMPTOTIC && error > PREDICTION_LOG10_ERROR) {
      warn("the measurement and the prediction disagree, though at this size they should not");
    } else if (error > REFUTED_LOG10_ERROR) {
      predicted = OptionalDouble.empty();
    }
    return new Gap(users, method, log10, predicted, List.copyOf(warnings));
  }

  private void warn(String warning) {
    warnings.add(String.format(Locale.ROOT, "At N = %,d %s.", users, warning));
  }
}
