package whittle.experiment;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import whittle.experiment.ConvergenceResult.Row;
import whittle.experiment.ConvergenceResult.Verdict;
import whittle.internal.convergence.DistanceSlope;
import whittle.internal.selection.Discipline;
import whittle.stats.Estimate;

/** Gives the verdict on whether simulations converge to the fluid limit, and its reason. */
final class ConvergenceVerdict {
  /** Smaller populations are not yet on the power law. */
  private static final long FITTED_FROM = 1_000;

  /**
   * A wrong limit shows first at the largest sizes, so the verdict rests on the last such factor.
   */
  private static final int SPAN = 10;

  private ConvergenceVerdict() {}

  static ConvergenceResult judge(List<Row> rows, Discipline discipline, GapLaw law) {
    List<Row> large = rows.stream().filter(row -> row.users() >= FITTED_FROM).toList();
    Optional<Estimate> fitted =
        fit(large, Row::distance).slope().or(() -> fit(rows, Row::distance).slope());
    Row last = rows.get(rows.size() - 1);
    List<Row> pair =
        Stream.concat(
                rows.stream()
                    .filter(row -> row.users() <= last.users() / SPAN)
                    .reduce((a, b) -> b)
                    .stream(),
                Stream.of(last))
            .toList();
    Optional<String> obstacle = obstacle(pair, discipline);
    if (obstacle.isPresent()) {
      return new ConvergenceResult(rows, fitted, Verdict.UNDECIDED, obstacle.get(), law);
    }
    List<DistanceSlope> slopes =
        List.of(fit(pair, Row::distance), fit(pair, row -> Optional.of(row.pathDistance())));
    boolean levelsOff = slopes.stream().anyMatch(DistanceSlope::levelsOff);
    boolean falls = slopes.stream().allMatch(DistanceSlope::falls);
    String reason =
        String.format(
            Locale.ROOT,
            "from N = %,d to %,d, the steady distance has slope %s and the transient's %s (theory:"
                + " -0.5)%s",
            pair.get(0).users(),
            last.users(),
            show(slopes.get(0)),
            show(slopes.get(1)),
            levelsOff || falls ? "" : "; more --replications or larger --users would decide");
    return new ConvergenceResult(
        rows,
        fitted,
        levelsOff ? Verdict.DOES_NOT_CONVERGE : falls ? Verdict.CONVERGES : Verdict.UNDECIDED,
        reason,
        law);
  }

  /** Returns why these two sizes can give no verdict, with the flag that would help. */
  private static Optional<String> obstacle(List<Row> pair, Discipline discipline) {
    if (!discipline.hasFluidLimit()) {
      return Optional.of(
          "it has no fluid limit of its own"
              + discipline
                  .fluidReference()
                  .map(like -> ", so distances are to that of " + like.name())
                  .orElse(", so read its cost and gap"));
    }
    if (pair.size() < 2 || pair.get(1).users() < FITTED_FROM) {
      return Optional.of("a verdict needs --users that span a factor of 10 and reach 1,000");
    }
    if (pair.stream().anyMatch(row -> row.distance().isEmpty())) {
      return Optional.of(
          "the fluid path reaches no fixed point or short cycle in the slots that are followed;"
              + " another --start may");
    }
    return pair.stream()
        .filter(row -> !row.simulation().settled())
        .findFirst()
        .map(
            row -> {
              Doubt doubt = row.simulation().doubts().get(0);
              return String.format(
                  Locale.ROOT,
                  "the run at N = %,d has not settled, as %s; %s would decide",
                  row.users(),
                  doubt.reason(),
                  doubt.remedy());
            });
  }

  private static DistanceSlope fit(List<Row> rows, Function<Row, Optional<Estimate>> distance) {
    List<Row> measured = rows.stream().filter(row -> distance.apply(row).isPresent()).toList();
    return DistanceSlope.of(
        measured.stream().map(Row::users).toList(),
        measured.stream().map(distance).flatMap(Optional::stream).toList());
  }

  private static String show(DistanceSlope fit) {
    return fit.slope()
        .map(value -> String.format(Locale.ROOT, "%.3f", value.mean()))
        .orElse("none");
  }
}
