package whittle.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Discipline;
import whittle.internal.series.Student;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.stats.Estimate;

/** Simulates an episode at several sizes, and names the gap's law if the runs show one. */
final class EpisodeStudy {
  /** Two figures agree if they are within this share, and so many standard errors. */
  private static final double SAME = 0.1;

  private static final int STANDARD_ERRORS = 2;

  /** A figure must be known to this share before it says anything about a law. */
  private static final double LARGEST_RELATIVE_ERROR = 0.1;

  private static final int SPAN = 10;

  /** A fluid path that magnifies noise so much is not approached until N is far larger. */
  private static final double UNSTABLE = 10;

  private EpisodeStudy() {}

  static EpisodeConvergence run(
      Episode episode, Scenario scenario, Simulation asked, List<Population> populations) {
    List<Population> sizes = ConvergenceStudy.inOrder(populations);
    asked
        .replications()
        .ifPresent(count -> Require.within("replications", count, 2, Limits.REPLICATIONS));
    sizes.forEach(population -> episode.check(population, asked));
    Discipline discipline =
        Discipline.of(asked.policy(), asked.ties(), episode.problem(scenario, asked.ties()));
    List<EpisodeConvergence.Row> rows = new ArrayList<>();
    for (Population population : sizes) {

      Simulation own =
          asked.asPart(rows.size(), sizes.size()).toBuilder()
              .seed(asked.seedFor(population))
              .build();
      EpisodeResult run = episode.simulate(population, own, true);
      rows.add(
          new EpisodeConvergence.Row(
              population.users(), run, run.meanDistance, run.largestDistance));
    }
    ConvergenceVerdict verdict =
        ConvergenceVerdict.judge(
            rows.stream()
                .map(
                    row ->
                        new ConvergenceVerdict.Size(
                            row.users(), row.distance(), row.pathDistance(), List.of()))
                .toList(),
            discipline.hasFluidLimit()
                ? Optional.empty()
                : Optional.of(", so read its cost and gap"),
            "the mean distance has slope %s and the largest %s");
    Optional<EpisodeFluid> limit =
        Optional.of(scenario)
            .filter(any -> discipline.hasFluidLimit())
            .map(each -> episode.fluid(each, asked.policy(), asked.ties()));
    boolean excused =
        verdict.verdict() == ConvergenceResult.Verdict.DOES_NOT_CONVERGE
            && limit.filter(path -> path.magnification() > UNSTABLE).isPresent();
    return new EpisodeConvergence(
        List.copyOf(rows),
        verdict.slope(),
        excused ? ConvergenceResult.Verdict.UNDECIDED : verdict.verdict(),
        verdict.reason()
            + (excused ? "; the fluid path magnifies noise, so these sizes may be too small" : ""),
        withWarnings(
            law(scenario, rows, limit), episode.cautions(scenario, asked.policy(), asked.ties())));
  }

  private static GapLaw withWarnings(GapLaw law, List<String> warnings) {
    return new GapLaw(
        law.kind(), law.exponent(), law.constant(), law.floor(), law.reason(), warnings);
  }

  private static GapLaw law(
      Scenario scenario, List<EpisodeConvergence.Row> rows, Optional<EpisodeFluid> path) {
    if (scenario.alpha() == 1 && !scenario.atMost()) {
      return GapLaw.of(GapLaw.Kind.ZERO, "every user is always served");
    }
    if (path.filter(fluid -> !fluid.isReliable()).isPresent()) {
      return GapLaw.of(
          GapLaw.Kind.UNKNOWN, "the fluid path is so unstable that no size is near its limit");
    }
    OptionalDouble limit =
        path.stream().mapToDouble(fluid -> fluid.cost() - fluid.bound().bound()).findFirst();
    EpisodeConvergence.Row last = rows.get(rows.size() - 1);
    Optional<Estimate> gap = scaled(last, 0);
    if (gap.isEmpty()) {
      return GapLaw.of(GapLaw.Kind.UNKNOWN, "the gap at the largest size is not known to 10%");
    }
    Optional<EpisodeConvergence.Row> smaller =
        rows.stream().filter(row -> row.users() <= last.users() / SPAN).reduce((a, b) -> b);
    if (limit.isPresent()
        ? agree(new Estimate(limit.getAsDouble(), 0, Double.NaN, Double.NaN), gap.get())
        : smaller
            .flatMap(row -> scaled(row, 0))
            .filter(other -> agree(other, gap.get()))
            .isPresent()) {
      return new GapLaw(
          GapLaw.Kind.FLOOR,
          OptionalDouble.empty(),
          Optional.empty(),
          OptionalDouble.of(limit.orElse(gap.get().mean())),
          limit.isPresent()
              ? "that is the gap of the fluid limit, and the largest size agrees"
              : "that is the gap at the largest size, and a tenth of that size or less agrees",
          List.of());
    }
    Estimate constant = scaled(last, 0.5).orElseThrow();
    if (smaller
        .flatMap(row -> scaled(row, 0.5))
        .filter(other -> agree(other, constant))
        .isPresent()) {
      return new GapLaw(
          GapLaw.Kind.SQUARE_ROOT,
          OptionalDouble.empty(),
          Optional.of(constant),
          OptionalDouble.empty(),
          "the largest size and a tenth of it or less agree on that",
          List.of());
    }
    return GapLaw.of(
        GapLaw.Kind.UNKNOWN, "these sizes show neither a floor nor a square root; larger ones may");
  }

  /** Returns the gap times a power of N, if it is precise. */
  private static Optional<Estimate> scaled(EpisodeConvergence.Row row, double power) {
    double factor = StrictMath.pow((double) row.users(), power);
    int degrees = row.simulation().replications() - 1;
    return row.simulation()
        .gap()
        .filter(gap -> gap.stderr() <= LARGEST_RELATIVE_ERROR * gap.mean())
        .map(gap -> Student.of(factor * gap.mean(), factor * gap.stderr(), degrees));
  }

  private static boolean agree(Estimate first, Estimate second) {
    return Math.abs(first.mean() - second.mean())
        <= SAME * second.mean() + STANDARD_ERRORS * Math.hypot(first.stderr(), second.stderr());
  }
}
