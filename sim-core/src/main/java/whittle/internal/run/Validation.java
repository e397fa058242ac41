package whittle.internal.run;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.ConvergenceResult.Row;
import whittle.experiment.ConvergenceResult.Verdict;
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

  static ConvergenceResult judge(List<Row> rows, Policy policy) {
    List<Row> large = rows.stream().filter(row -> row.users() >= FITTED_FROM).toList();
    Optional<Estimate> fitted = slope(large, Row::distance).or(() -> slope(rows, Row::distance));
    Row last = rows.get(rows.size() - 1);
    Optional<Row> earlier =
        rows.stream().filter(row -> row.users() <= last.users() / SPAN).reduce((a, b) -> b);
    if (policy.usesHistory()) {
      String reason = "it has no fluid limit of its own, so distances are to that of whittle";
      return new ConvergenceResult(rows, fitted, Verdict.UNDECIDED, reason);
    }
    if (earlier.isEmpty() || last.users() < FITTED_FROM) {
      String reason = "a verdict needs sizes that span a factor of 10 and reach 1,000";
      return new ConvergenceResult(rows, fitted, Verdict.UNDECIDED, reason);
    }
    List<Row> pair = List.of(earlier.get(), last);
    Optional<Estimate> steady = slope(pair, Row::distance);
    Optional<Estimate> path = slope(pair, row -> Optional.of(row.pathDistance()));
    List<Estimate> slopes = Stream.of(steady, path).flatMap(Optional::stream).toList();
    Verdict verdict = Verdict.UNDECIDED;
    if (slopes.stream().anyMatch(slope -> slope.low() > DIVIDING_SLOPE)) {
      verdict = Verdict.DOES_NOT_CONVERGE;
    } else if (slopes.stream().allMatch(slope -> slope.mean() <= DIVIDING_SLOPE)) {
      verdict =
          slopes.isEmpty() && last.pathDistance().mean() > EXACT ? verdict : Verdict.CONVERGES;
    }
    String reason =
        String.format(
            Locale.ROOT,
            "from N = %,d to %,d, the steady distance has slope %s and the transient's %s (theory:"
                + " -0.5)",
            earlier.get().users(),
            last.users(),
            show(steady),
            show(path));
    return new ConvergenceResult(rows, fitted, verdict, reason);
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
