package whittle.cli.figure;

import java.util.List;
import whittle.cli.input.Key;
import whittle.experiment.Gap;
import whittle.stats.Estimate;

/** Draws gaps by their logarithms. Predictions are lines without markers or bars. */
public final class GapCharts {
  /** Below this, the sizes that a direct run can reach would be squeezed into one line. */
  private static final double DEEPEST = -15;

  private final Chart near =
      new Chart("The gap, down to 1e-15", Axis.USERS, Axis.linear("log10 of the gap"));
  private final Chart far =
      new Chart(
          "Every gap below 1", Axis.USERS, Axis.log("\u2212log10 of the gap (higher is smaller)"));

  /** Adds one policy's gaps. */
  public GapCharts add(String policy, List<Gap> gaps) {
    for (Gap gap : gaps) {
      double users = (double) gap.users();
      gap.log10()
          .ifPresent(
              log -> {
                String name = policy + ", " + Key.spell(gap.method());
                String family = gap.method() == Gap.Method.DIRECT ? policy : name;
                if (log.mean() >= DEEPEST) {
                  near.measured(name, family).add(users, log);
                }
                far.measured(name, family)
                    .add(users, new Estimate(-log.mean(), log.stderr(), -log.high(), -log.low()));
              });
      gap.log10Predicted()
          .ifPresent(
              log -> {
                if (log >= DEEPEST) {
                  near.curve(policy + ", predicted", policy).add(users, log);
                }
                far.curve(policy + ", predicted", policy).add(users, -log);
              });
    }
    return this;
  }

  public Chart near() {
    return near;
  }

  public Chart far() {
    return far;
  }
}
