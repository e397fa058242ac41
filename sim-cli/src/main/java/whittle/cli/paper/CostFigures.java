package whittle.cli.paper;

import java.util.ArrayList;
import java.util.List;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.input.Key;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** The figures of cost against N. */
final class CostFigures {
  private static final long[] SIZES = {10, 20, 50, 100, 200, 500, 1_000, 10_000, 100_000};
  private static final long SLOTS = 20_000;

  private CostFigures() {}

  static Section reference(Lab lab) {
    List<Claim> claims = new ArrayList<>();
    List<Chart> charts = new ArrayList<>();
    for (Start start : List.of(Start.EMPTY, Start.FULL)) {
      charts.add(
          compare(lab, Lab.REFERENCE, start, "From " + Key.spell(start) + " queues", claims));
    }
    return new Section(
        new Figure("figure-4", "Figure 4: cost against N", charts),
        "The reference scenario, " + lab.effort(SLOTS) + " after warm-up.",
        claims);
  }

  static Section smallBuffer(Lab lab) {
    List<Claim> claims = new ArrayList<>();
    Chart chart =
        compare(
            lab,
            Scenario.builder().rates(20, 30).buffer(10).build(),
            Start.EMPTY,
            "With R = (20, 30) and L = 10",
            claims);
    return new Section(
        new Figure("figure-6", "Figure 6: a buffer below the rates", chart),
        "The paper's proof does not cover this case. " + lab.effort(SLOTS) + " after warm-up.",
        claims);
  }

  private static Chart compare(
      Lab lab, Scenario scenario, Start start, String setting, List<Claim> claims) {
    Chart chart = new Chart(setting, Axis.USERS, Axis.COST);
    double bound = Analysis.bound(scenario);
    List<Estimate> largest = new ArrayList<>();
    for (Policy policy : List.of(Policy.WHITTLE, Policy.MAX_WEIGHT)) {
      Estimate cost = Texts.NO_ESTIMATE;
      for (long users : SIZES) {
        cost = Lab.run(scenario, users, lab.options(policy, SLOTS).start(start)).outcomes().cost();
        chart.measured(policy.name()).add((double) users, cost);
      }
      largest.add(cost);
    }
    chart
        .reference("bound")
        .add((double) SIZES[0], bound)
        .add((double) SIZES[SIZES.length - 1], bound);
    Estimate whittle = largest.get(0);
    Estimate maxWeight = largest.get(1);
    claims.add(
        Claim.of(
            setting + ", the Whittle policy's cost tends to the bound.",
            Math.abs(whittle.mean() - bound) <= Lab.ERRORS * whittle.stderr(),
            "At N = 100,000 it is "
                + Texts.interval(whittle)
                + ", and the bound is "
                + Texts.number(bound)
                + "."));
    claims.add(
        Claim.of(
            setting + ", max-weight stays above it.",
            maxWeight.mean() - whittle.mean()
                > Lab.ERRORS * Math.hypot(whittle.stderr(), maxWeight.stderr()),
            "At N = 100,000 it is "
                + Texts.interval(maxWeight)
                + ", "
                + Texts.number(100 * (maxWeight.mean() / bound - 1), 2)
                + "% above the bound."));
    return chart;
  }
}
