package whittle.cli.figure;

import java.util.List;
import whittle.cli.input.Key;
import whittle.experiment.Gap;
import whittle.stats.Estimate;

/** Draws gaps of any size. Predictions are lines without markers or bars. */
public final class GapCharts {
  /** Below this, the sizes that a direct run can reach would be squeezed into one line. */
  private static final double DEEPEST = -15;

  private static final double THOUSAND = 1e3;
  private static final double MILLION = 1e6;

  private final Chart near = new Chart("The gap", Axis.USERS, Axis.GAP).named("gap");

  /** Adds one policy's gaps. */
  public GapCharts add(String policy, List<Gap> gaps) {
    for (Gap gap : gaps) {
      double users = (double) gap.users();
      gap.log10()
          .filter(log -> log.mean() >= DEEPEST)
          .ifPresent(
              log ->
                  near.measured(name(policy, gap), policy)
                      .add(
                          users,
                          new Estimate(
                              power(log.mean()), Double.NaN, power(log.low()), power(log.high()))));
    }
    for (Gap gap : gaps) {
      gap.log10Predicted().stream()
          .filter(log -> log >= DEEPEST)
          .forEach(
              log ->
                  near.curve(policy + ", predicted", policy).add((double) gap.users(), power(log)));
    }
    for (Gap gap : gaps) {
      if (gap.log10().map(Estimate::mean).orElse(gap.log10Predicted().orElse(0)) < DEEPEST) {
        near.ceiling(policy + ", below 1e-15", policy).add((double) gap.users(), power(DEEPEST));
      }
    }
    return this;
  }

  public Chart near() {
    return near;
  }

  /**
   * Returns the gap's logarithm against N itself, where an exponential law is a line. It reaches as
   * far as anything was measured, and is empty under another law.
   */
  public static Chart far(String policy, List<Gap> gaps) {
    long largest =
        gaps.stream()
            .filter(gap -> gap.log10().isPresent())
            .mapToLong(Gap::users)
            .max()
            .orElse(Long.MAX_VALUE);
    List<Gap> shown = gaps.stream().filter(gap -> gap.users() <= largest).toList();
    double most = (double) shown.stream().mapToLong(Gap::users).max().orElse(0);
    double unit = most >= MILLION ? MILLION : most >= THOUSAND ? THOUSAND : 1;
    Chart far =
        new Chart(
                "Its exponential fall",
                Axis.linear(
                    "users, N"
                        + (unit == MILLION
                            ? ", in millions"
                            : unit == THOUSAND ? ", in thousands" : "")),
                Axis.linear("log10 of the gap"))
            .named("exponent");
    if (shown.stream().anyMatch(gap -> gap.log10Predicted().isPresent())) {
      for (Gap gap : shown) {
        gap.log10()
            .ifPresent(
                log ->
                    far.measured(name(policy, gap), policy).add((double) gap.users() / unit, log));
      }
      for (Gap gap : shown) {
        gap.log10Predicted()
            .ifPresent(
                log ->
                    far.curve(policy + ", predicted", policy)
                        .add((double) gap.users() / unit, log));
      }
    }
    return far;
  }

  private static String name(String policy, Gap gap) {
    return gap.method() == Gap.Method.DIRECT ? policy : policy + ", " + Key.spell(gap.method());
  }

  private static double power(double log10) {
    return StrictMath.pow(10, log10);
  }
}
