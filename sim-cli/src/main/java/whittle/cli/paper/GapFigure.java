package whittle.cli.paper;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.output.GapTexts;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.Gap;
import whittle.experiment.GapResult;
import whittle.internal.selection.Discipline;
import whittle.internal.series.Logarithms;
import whittle.internal.series.PowerLaw;
import whittle.internal.tail.Tail;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/**
 * The gap to the bound: by all three methods between breakpoints, on a breakpoint, and its
 * exponent.
 */
final class GapFigure {
  private static final long[] DIRECT_SIZES = {
    100, 1_000, 2_000, 5_000, 10_000, 15_000, 20_000, 25_000
  };
  private static final long[] TILTED_SIZES = {
    20_000, 50_000, 100_000, 200_000, 400_000, 700_000, 1_000_000
  };
  private static final long DIRECT_SLOTS = 100_000;
  private static final long BREAKPOINT_SLOTS = 20_000;
  private static final long PATHS = 20_000;
  private static final Axis LOG_GAP = Axis.linear("log10 of the gap");

  /** Alphas are multiples of this, which all breakpoints in the range are. */
  private static final int STEPS = 400;

  private final Lab lab;
  private final Chart wide =
      new Chart(
          "\u03b1 = 0.5: the gap falls exponentially",
          Axis.linear("users, N, in thousands"),
          LOG_GAP);
  private final Chart near =
      new Chart("The same, where direct runs can see it", Axis.USERS, LOG_GAP);
  private final Chart onBreakpoint =
      new Chart("\u03b1 = 0.43, on a breakpoint", Axis.USERS, Axis.GAP);
  private final Chart exponents =
      new Chart(
          "The exponent is 0 at each breakpoint",
          Axis.linear("channels per user, \u03b1"),
          Axis.linear("exponent c, in thousandths"));
  private final List<Claim> claims = new ArrayList<>();

  private GapFigure(Lab lab) {
    this.lab = lab;
  }

  static Section make(Lab lab) {
    GapFigure figure = new GapFigure(lab);
    figure.betweenBreakpoints();
    figure.onABreakpoint();
    figure.againstAlpha();
    return new Section(
        new Figure(
            "gap",
            "Beyond the paper: the gap to the bound",
            figure.wide,
            figure.near,
            figure.onBreakpoint,
            figure.exponents),
        "The Whittle policy. Direct runs take the mean regret of "
            + lab.effort(DIRECT_SLOTS)
            + ", or on the breakpoint "
            + lab.effort(BREAKPOINT_SLOTS)
            + ". Each tilted point has "
            + Texts.count(lab.slots(PATHS))
            + " paths. The prediction and the exponent come from the transform, with no random"
            + " numbers.",
        figure.claims);
  }

  private void betweenBreakpoints() {
    Estimate overlap = Texts.NO_ESTIMATE;
    for (long users : DIRECT_SIZES) {
      Estimate log10 =
          direct(Lab.REFERENCE, users, DIRECT_SLOTS)
              .map(gap -> Logarithms.of(gap, 0))
              .orElse(Texts.NO_ESTIMATE);
      draw("direct", users, log10);
      overlap = users == TILTED_SIZES[0] ? log10 : overlap;
    }
    GapResult result =
        lab.uncounted(Policy.WHITTLE)
            .paths((int) lab.slots(PATHS))
            .build()
            .gap(Lab.REFERENCE, TILTED_SIZES);
    result.rows().forEach(gap -> draw("tilted", gap.users(), gap.log10().orElseThrow()));
    LongStream.concat(LongStream.of(DIRECT_SIZES), LongStream.of(TILTED_SIZES))
        .distinct()
        .sorted()
        .forEach(
            users -> {
              double predicted =
                  Analysis.predictedGap(
                          Lab.REFERENCE.population(users), Policy.WHITTLE, Ties.RANDOM)
                      .orElseThrow();
              wide.reference("predicted").add((double) users / 1e3, predicted);
              near.reference("predicted")
                  .add((double) users, users <= TILTED_SIZES[1] ? predicted : Double.NaN);
            });
    Estimate first = result.rows().get(0).log10().orElseThrow();
    claims.add(
        Claim.of(
            "Tilted sampling measures the gap that a direct run does.",
            Math.abs(first.mean() - overlap.mean())
                <= Lab.ERRORS * Math.hypot(first.stderr(), overlap.stderr()),
            "At N = 20,000 they give "
                + GapTexts.measured(first)
                + " and "
                + GapTexts.measured(overlap)
                + "."));
    Gap from = result.rows().get(2);
    Gap to = result.rows().get(TILTED_SIZES.length - 1);
    double span = (double) (to.users() - from.users()) / Logarithms.LN_10;
    // The gap tends to C N^-1.5 exp(-cN).
    double measured =
        (from.log10().orElseThrow().mean()
                - to.log10().orElseThrow().mean()
                - 1.5 * StrictMath.log10((double) to.users() / (double) from.users()))
            / span;
    double exponent = result.law().exponent().orElseThrow();
    claims.add(
        Claim.of(
            "Between breakpoints, the gap falls exponentially in N.",
            Math.abs(measured / exponent - 1) < 0.01,
            "At N = 1,000,000 it is "
                + GapTexts.of(to)
                + ", and the prediction is "
                + GapTexts.predicted(to.log10Predicted())
                + ". From N = 100,000 on, the measured exponent is "
                + Texts.number(measured, 4)
                + " and the transform's "
                + Texts.number(exponent, 4)
                + "."));
  }

  private void draw(String method, long users, Estimate log10) {
    wide.measured(method).add((double) users / 1e3, log10);
    near.measured(method).add((double) users, users <= TILTED_SIZES[1] ? log10 : Texts.NO_ESTIMATE);
  }

  private Optional<Estimate> direct(Scenario scenario, long users, long slots) {
    return Lab.run(scenario, users, lab.options(Policy.WHITTLE, slots).start(Start.FIXED_POINT))
        .outcomes()
        .gap();
  }

  private void onABreakpoint() {
    List<Long> sizes = LongStream.iterate(100, users -> users * 10).limit(8).boxed().toList();
    List<Estimate> gaps =
        sizes.stream()
            .map(
                users ->
                    direct(Scenario.builder().alpha(0.43).build(), users, BREAKPOINT_SLOTS)
                        .orElse(Texts.NO_ESTIMATE))
            .toList();
    IntStream.range(0, sizes.size())
        .forEach(i -> onBreakpoint.measured("direct").add((double) sizes.get(i), gaps.get(i)));
    Estimate power = PowerLaw.slope(sizes.subList(4, 8), gaps.subList(4, 8));
    claims.add(
        Claim.of(
            "On a breakpoint, the gap falls only like the inverse square root of N.",
            Math.abs(power.mean() + 0.5) <= 0.03 + Lab.ERRORS * power.stderr(),
            "Its log-log slope from N = 1e6 to 1e9 is " + Texts.interval(power) + "."));
  }

  /** The transform refuses a breakpoint itself, so each is approached to a millionth. */
  private void againstAlpha() {
    double largest = 0;
    double atBreakpoints = 0;
    int breakpoints = 0;
    for (int step = (int) (0.43 * STEPS); step <= 0.7 * STEPS; step++) {
      BigDecimal alpha = BigDecimal.valueOf(step).divide(BigDecimal.valueOf(STEPS));
      boolean breakpoint =
          Analysis.relaxed(Scenario.builder().alpha(alpha).build(), Ties.RANDOM).onBreakpoint();
      double exponent =
          new Tail(
                  Scenario.builder()
                      .alpha(breakpoint ? alpha.add(new BigDecimal("1e-6")) : alpha)
                      .build(),
                  Discipline.of(Policy.WHITTLE, Ties.RANDOM))
              .exponent()
              .orElseThrow();
      exponents.curve("by the transform").add(alpha.doubleValue(), 1e3 * exponent);
      largest = Math.max(largest, exponent);
      atBreakpoints = breakpoint ? Math.max(atBreakpoints, exponent) : atBreakpoints;
      breakpoints += breakpoint ? 1 : 0;
    }
    claims.add(
        Claim.of(
            "The exponent falls to 0 at each breakpoint.",
            breakpoints > 0 && atBreakpoints < 1e-6 * largest,
            "A millionth above each of the "
                + breakpoints
                + " breakpoints from 0.43 to 0.7 it is at most "
                + Texts.number(atBreakpoints, 2)
                + ", and between them it reaches "
                + Texts.number(largest, 2)
                + "."));
  }
}
