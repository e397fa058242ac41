package whittle.internal.run;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.ConvergenceResult.Row;
import whittle.experiment.ConvergenceResult.Verdict;
import whittle.experiment.Doubt;
import whittle.experiment.GapLaw;
import whittle.internal.rules.PolicyAccess;
import whittle.internal.series.PowerLaw;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/**
 * Decides whether simulations converge to the fluid limit. If they do, distances fall like N^-0.5;
 * if the limit is wrong, they level off. That shows first at the largest sizes, so the verdict
 * rests on the last factor of ten or more, and asks for a slope nearer to -0.5 than to 0.
 */
final class Validation {
  /** Smaller populations are not yet on the power law. */
  private static final long FITTED_FROM = 1_000;

  private static final int SPAN = 10;
  private static final double DIVIDING_SLOPE = -0.25;

  /** A path this near is exact but for rounding, as under arrivals that are not random. */
  private static final double EXACT = 1e-11;

  private Validation() {}

  static ConvergenceResult judge(List<Row> rows, Policy policy, GapLaw law) {
    List<Row> large = rows.stream().filter(row -> row.users() >= FITTED_FROM).toList();
    Optional<Estimate> fitted = slope(large, Row::distance).or(() -> slope(rows, Row::distance));
    Row last = rows.get(rows.size() - 1);
    List<Row> pair =
        Stream.concat(
                rows.stream()
                    .filter(row -> row.users() <= last.users() / SPAN)
                    .reduce((a, b) -> b)
                    .stream(),
                Stream.of(last))
            .toList();
    Optional<String> obstacle = obstacle(pair, policy);
    if (obstacle.isPresent()) {
      return new ConvergenceResult(rows, fitted, Verdict.UNDECIDED, obstacle.get(), law);
    }
    List<Function<Row, Optional<Estimate>>> distances =
        List.of(Row::distance, row -> Optional.of(row.pathDistance()));
    List<Optional<Estimate>> slopes =
        distances.stream().map(distance -> slope(pair, distance)).toList();
    boolean levelsOff =
        slopes.stream().flatMap(Optional::stream).anyMatch(slope -> slope.low() > DIVIDING_SLOPE);
    boolean falls =
        IntStream.range(0, 2)
            .allMatch(
                i ->
                    slopes
                        .get(i)
                        .map(slope -> slope.mean() <= DIVIDING_SLOPE)
                        .orElse(distances.get(i).apply(last).orElseThrow().mean() <= EXACT));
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
  private static Optional<String> obstacle(List<Row> pair, Policy policy) {
    if (policy.usesHistory()) {
      return Optional.of(
          "it has no fluid limit of its own"
              + PolicyAccess.fluidForm(policy)
                  .map(like -> ", so distances are to that of " + like)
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

  private static Optional<Estimate> slope(
      List<Row> rows, Function<Row, Optional<Estimate>> measure) {
    List<Row> usable =
        rows.stream()
            .filter(row -> measure.apply(row).filter(value -> value.mean() > EXACT).isPresent())
            .toList();
    List<Long> sizes = usable.stream().map(Row::users).toList();
    if (sizes.stream().distinct().count() < 2) {
      return Optional.empty();
    }
    return Optional.of(
        PowerLaw.slope(
            sizes, usable.stream().map(row -> measure.apply(row).orElseThrow()).toList()));
  }

  private static String show(Optional<Estimate> slope) {
    return slope.map(value -> String.format(Locale.ROOT, "%.3f", value.mean())).orElse("none");
  }
}
