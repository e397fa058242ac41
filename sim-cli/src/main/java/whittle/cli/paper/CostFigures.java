package whittle.cli.paper;

import java.util.ArrayList;
import java.util.List;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.input.Key;
import whittle.cli.output.Texts;
import whittle.experiment.Analysis;
import whittle.internal.run.Outcomes;
import whittle.internal.series.PowerLaw;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** The figures of cost, and of its gap to the bound, against N. */
final class CostFigures {
  private static final long[] SIZES = {10, 20, 50, 100, 200, 500, 1_000, 10_000, 100_000};
  private static final long SLOTS = 20_000;
  private static final long GAP_SLOTS = 100_000;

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

  static Section gap(Lab lab) {
    Chart inside =
        new Chart("\u03b1 = 0.5, between breakpoints", Axis.linear("users, N"), Axis.GAP);
    Chart onBreakpoint = new Chart("\u03b1 = 0.43, on a breakpoint", Axis.USERS, Axis.GAP);
    Gaps fast =
        Gaps.measure(
            lab,
            Lab.REFERENCE,
            GAP_SLOTS,
            inside,
            100,
            1_000,
            2_000,
            5_000,
            10_000,
            15_000,
            20_000,
            25_000);
    Gaps slow =
        Gaps.measure(
            lab,
            Scenario.builder().alpha(0.43).build(),
            SLOTS,
            onBreakpoint,
            100,
            1_000,
            10_000,
            100_000,
            1_000_000,
            10_000_000,
            100_000_000,
            1_000_000_000);
    Estimate early = fast.slope(0, 2);
    Estimate late = fast.slope(fast.sizes.size() - 3, fast.sizes.size());
    Estimate power = slow.slope(slow.sizes.size() - 4, slow.sizes.size());
    return new Section(
        new Figure("gap", "Beyond the paper: the gap to the bound", inside, onBreakpoint),
        "The Whittle policy, by the regret identity: "
            + lab.effort(GAP_SLOTS)
            + " on the left, and "
            + lab.effort(SLOTS)
            + " on the right. Unresolved gaps are left out.",
        List.of(
            Claim.of(
                "Between breakpoints, the gap falls faster than a power of N.",
                late.high() < 2 * early.low(),
                "Its log-log slope steepens from "
                    + Texts.interval(early)
                    + " over the two smallest sizes to "
                    + Texts.interval(late)
                    + " over the three largest."),
            Claim.of(
                "On a breakpoint, the gap falls only like the inverse square root of N.",
                Math.abs(power.mean() + 0.5) <= 0.03 + Lab.ERRORS * power.stderr(),
                "Its log-log slope from N = 1e6 to 1e9 is " + Texts.interval(power) + ".")));
  }

  /** The gaps that were resolved, by size. */
  private record Gaps(List<Long> sizes, List<Estimate> values) {
    static Gaps measure(Lab lab, Scenario scenario, long slots, Chart chart, long... sizes) {
      Gaps gaps = new Gaps(new ArrayList<>(), new ArrayList<>());
      for (long users : sizes) {
        Outcomes outcomes =
            Lab.run(scenario, users, lab.options(Policy.WHITTLE, slots).start(Start.FIXED_POINT))
                .outcomes();
        outcomes
            .gap()
            .ifPresent(
                gap -> {
                  gaps.sizes.add(users);
                  gaps.values.add(gap);
                  chart.measured("whittle").add((double) users, gap);
                });
      }
      return gaps;
    }

    Estimate slope(int from, int to) {
      return PowerLaw.slope(sizes.subList(from, to), values.subList(from, to));
    }
  }
}
