package whittle.experiment;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import whittle.experiment.ConvergenceResult.Verdict;
import whittle.internal.convergence.DistanceSlope;
import whittle.stats.Estimate;

/**
 * Whether simulations converge to the fluid limit, and why.
 *
 * @param slope of the distance against N, on log-log axes
 */
record ConvergenceVerdict(Optional<Estimate> slope, Verdict verdict, String reason) {
  /** Smaller populations are not yet on the power law. */
  private static final long FITTED_FROM = 1_000;

  /**
   * A wrong limit shows first at the largest sizes, so the verdict rests on the last such factor.
   */
  private static final int SPAN = 10;

  /** What one size shows. */
  record Size(
      long users,
      Optional<Estimate> distance,
      Optional<Estimate> pathDistance,
      List<Doubt> doubts) {}

  /**
   * Judges sizes that are in order.
   *
   * @param withoutLimit if the policy has no fluid limit, what follows from that
   * @param wording names the two distances' slopes
   */
  static ConvergenceVerdict judge(List<Size> rows, Optional<String> withoutLimit, String wording) {
    List<Size> large = rows.stream().filter(row -> row.users() >= FITTED_FROM).toList();
    Optional<Estimate> fitted =
        fit(large, Size::distance).slope().or(() -> fit(rows, Size::distance).slope());
    Size last = rows.get(rows.size() - 1);
    List<Size> pair =
        Stream.concat(
                rows.stream()
                    .filter(row -> row.users() <= last.users() / SPAN)
                    .reduce((a, b) -> b)
                    .stream(),
                Stream.of(last))
            .toList();
    Optional<String> obstacle =
        withoutLimit
            .map(advice -> "it has no fluid limit of its own" + advice)
            .or(() -> obstacle(pair));
    if (obstacle.isPresent()) {
      return new ConvergenceVerdict(fitted, Verdict.UNDECIDED, obstacle.get());
    }
    List<DistanceSlope> slopes = List.of(fit(pair, Size::distance), fit(pair, Size::pathDistance));
    boolean levelsOff = slopes.stream().anyMatch(DistanceSlope::levelsOff);
    boolean falls = slopes.stream().allMatch(DistanceSlope::falls);
    String reason =
        String.format(
            Locale.ROOT,
            "from N = %,d to %,d, " + wording + " (theory: -0.5)%s",
            pair.get(0).users(),
            last.users(),
            show(slopes.get(0)),
            show(slopes.get(1)),
            levelsOff || falls ? "" : "; more --replications or larger --users would decide");
    return new ConvergenceVerdict(
        fitted,
        levelsOff ? Verdict.DOES_NOT_CONVERGE : falls ? Verdict.CONVERGES : Verdict.UNDECIDED,
        reason);
  }

  /** Returns why these two sizes can give no verdict, with the flag that would help. */
  private static Optional<String> obstacle(List<Size> pair) {
    if (pair.size() < 2 || pair.get(1).users() < FITTED_FROM) {
      return Optional.of("a verdict needs --users that span a factor of 10 and reach 1,000");
    }
    if (pair.stream().anyMatch(row -> row.distance().isEmpty())) {
      return Optional.of(
          "the fluid path reaches no fixed point or short cycle in the slots that are followed;"
              + " another --start may");
    }
    return pair.stream()
        .filter(row -> !row.doubts().isEmpty())
        .findFirst()
        .map(
            row -> {
              Doubt doubt = row.doubts().get(0);
              return String.format(
                  Locale.ROOT,
                  "the run at N = %,d has not settled, as %s; %s would decide",
                  row.users(),
                  doubt.reason(),
                  doubt.remedy());
            });
  }

  private static DistanceSlope fit(List<Size> rows, Function<Size, Optional<Estimate>> distance) {
    List<Size> measured = rows.stream().filter(row -> distance.apply(row).isPresent()).toList();
    return DistanceSlope.of(
        measured.stream().map(Size::users).toList(),
        measured.stream().map(distance).flatMap(Optional::stream).toList());
  }

  private static String show(DistanceSlope fit) {
    return fit.slope()
        .map(value -> String.format(Locale.ROOT, "%.3f", value.mean()))
        .orElse("none");
  }
}
