package whittle.cli.paper;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.input.Key;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.internal.measure.Measurements;
import whittle.internal.run.Outcomes;
import whittle.internal.series.Student;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** Cost and drops against alpha under each tie rule, from overload to spare channels. */
final class OverloadFigure {
  private static final double[] ALPHAS = {
    0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6
  };
  private static final double OVERLOADED = 0.3;
  private static final double CARRIED = 0.5;
  private static final long USERS = 1_000_000;
  private static final long SLOTS = 2_000;
  private static final long WARMUP = 600;

  private OverloadFigure() {}

  static Section make(Lab lab) {
    Axis channels = Axis.linear("channels per user, \u03b1 (overload below 0.425)");
    Chart cost = new Chart("Cost", channels, Axis.COST);
    Chart drops = new Chart("Drops", channels, Axis.linear("dropped over offered packets"));
    List<Claim> claims = new ArrayList<>();
    for (double alpha : ALPHAS) {
      Scenario scenario = Scenario.builder().alpha(alpha).build();
      double bound = Analysis.bound(scenario);
      cost.reference("bound").add(alpha, bound);
      Map<Ties, Outcomes> runs = new EnumMap<>(Ties.class);
      for (Ties ties : Ties.values()) {
        Outcomes outcomes =
            Lab.run(scenario, USERS, lab.options(Policy.WHITTLE, SLOTS).ties(ties).warmup(WARMUP))
                .outcomes();
        runs.put(ties, outcomes);
        cost.measured(Key.spell(ties) + " ties").add(alpha, outcomes.cost());
        drops.measured(Key.spell(ties) + " ties").add(alpha, dropRate(outcomes));
      }
      if (alpha == CARRIED) {
        claims.add(
            0,
            Claim.of(
                "With enough channels, every tie rule reaches the bound.",
                allNear(runs, bound),
                evidence(alpha, runs, bound)));
      } else if (alpha == OVERLOADED) {
        claims.add(
            Claim.extension(
                "That stays so in overload, outside the paper's Assumption 2.",
                allNear(runs, bound),
                evidence(alpha, runs, bound)));
      }
    }
    return new Section(
        new Figure("overload", "Beyond the paper: tie rules in overload", cost, drops),
        "The Whittle policy at N = 1,000,000, "
            + lab.effort(SLOTS)
            + ". In overload, the bound is reached only by leaving some users full and never"
            + " served.",
        claims);
  }

  /** The classes are of equal size, so their packets add without weights. */
  private static Estimate dropRate(Outcomes outcomes) {
    return Student.ofSample(
        outcomes.pooled().all().stream()
            .mapToDouble(
                run -> {
                  double dropped =
                      run.classes().stream().mapToDouble(Measurements.Averages::dropped).sum();
                  return dropped
                      / (dropped
                          + run.classes().stream()
                              .mapToDouble(Measurements.Averages::accepted)
                              .sum());
                })
            .toArray());
  }

  private static boolean allNear(Map<Ties, Outcomes> runs, double bound) {
    return runs.values().stream()
        .map(Outcomes::cost)
        .allMatch(
            cost -> Math.abs(cost.mean() - bound) <= 1e-4 * bound + Lab.ERRORS * cost.stderr());
  }

  private static String evidence(double alpha, Map<Ties, Outcomes> runs, double bound) {
    StringBuilder text =
        new StringBuilder(
            "At alpha " + Texts.number(alpha) + " the bound is " + Texts.number(bound));
    runs.forEach(
        (ties, outcomes) ->
            text.append("; ")
                .append(Key.spell(ties))
                .append(" costs ")
                .append(Texts.interval(outcomes.cost()))
                .append(" and drops ")
                .append(Texts.number(100 * dropRate(outcomes).mean(), 3))
                .append('%'));
    return text + ".";
  }
}
