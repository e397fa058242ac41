package whittle.cli.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.input.Key;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.FluidResult;
import whittle.experiment.Simulation;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.run.Plan;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** The figures that compare simulations with the fluid limit. */
final class FluidFigures {
  private static final List<Start> STARTS = List.of(Start.EMPTY, Start.FULL);

  private FluidFigures() {}

  static Section hittingTime(Lab lab) {
    long[] sizes = {
      2_000,
      3_000,
      5_000,
      10_000,
      30_000,
      100_000,
      1_000_000,
      10_000_000,
      100_000_000,
      1_000_000_000
    };
    int replications = (int) lab.slots(1_000);
    List<Chart> charts = new ArrayList<>();
    List<Claim> claims = new ArrayList<>();
    for (Start start : STARTS) {
      int fluid =
          Analysis.fluid(Lab.REFERENCE, Policy.WHITTLE, Ties.RANDOM, start, Lab.EPSILON)
              .hittingTime()
              .orElseThrow();
      List<ConvergenceResult.Row> rows = new ArrayList<>();
      for (long users : sizes) {
        Simulation.Builder options =
            lab.options(Policy.WHITTLE).start(start).warmup(0).replications(replications);
        rows.addAll(Lab.converge(options.slots(users < 5_000 ? 2_000 : 200), users).rows());
      }
      Chart chart =
          new Chart(
              "From " + Key.spell(start) + " queues", Axis.USERS, Axis.log("hitting time, slots"));
      for (ConvergenceResult.Row row : rows) {
        chart
            .measured("simulated")
            .add((double) row.users(), row.hittingTime().orElse(Texts.NO_ESTIMATE));
        chart.reference("fluid path").add((double) row.users(), fluid);
      }
      Estimate last = rows.get(rows.size() - 1).hittingTime().orElse(Texts.NO_ESTIMATE);
      int never = rows.stream().mapToInt(ConvergenceResult.Row::neverArrived).sum();
      charts.add(chart);
      claims.add(
          Claim.of(
              "From " + Key.spell(start) + " queues, the hitting time stays bounded as N grows.",
              Math.abs(last.mean() - fluid) < 0.5,
              "It is "
                  + Texts.interval(rows.get(0).hittingTime().orElse(Texts.NO_ESTIMATE))
                  + " at N = 2,000 and "
                  + Texts.interval(last)
                  + " at 1e9; the fluid path takes "
                  + fluid
                  + ". Runs that never arrived: "
                  + never
                  + "."));
    }
    return new Section(
        new Figure("figure-3", "Figure 3: hitting time against N", charts),
        "The first slot within 0.05 (L1) of the relaxed optimum, in "
            + replications
            + " runs. Below N = 2,000, the noise alone is much wider than that.",
        claims);
  }

  static Section distance(Lab lab) {
    long[] sizes = LongStream.iterate(10, users -> users * 10).limit(12).toArray();
    ConvergenceResult result = Lab.converge(lab.options(Policy.WHITTLE, 10_000), sizes);
    Chart chart = new Chart("Distance to the fluid limit", Axis.USERS, Axis.log("L1 distance"));
    double anchor =
        result.rows().get(sizes.length - 1).distance().orElseThrow().mean()
            * Math.sqrt((double) sizes[sizes.length - 1]);
    for (ConvergenceResult.Row row : result.rows()) {
      double users = (double) row.users();
      chart.measured("steady mean").add(users, row.distance().orElseThrow());
      chart.measured("largest in the transient").add(users, row.pathDistance());
      chart.reference("slope \u22121/2").add(users, anchor / Math.sqrt(users));
    }
    Estimate slope = result.distanceSlope().orElseThrow();
    return new Section(
        new Figure("distance", "Beyond the paper: distance to the fluid limit", chart),
        "The Whittle policy in the reference scenario, " + lab.effort(10_000) + " at each size.",
        List.of(
            Claim.of(
                "The distance to the fluid limit falls like the inverse square root of N.",
                Math.abs(slope.mean() + 0.5) <= 0.03,
                "The slope from N = 1e3 to 1e12 is "
                    + Texts.interval(slope)
                    + "; -0.5 +/- 0.03 is accepted.")));
  }

  static Section paths(Lab lab) {
    List<Chart> charts = new ArrayList<>();
    List<Claim> claims = new ArrayList<>();
    for (Start start : STARTS) {
      int slots = start == Start.EMPTY ? 20 : 60;
      FluidResult fluid =
          Analysis.fluid(Lab.REFERENCE, Policy.WHITTLE, Ties.RANDOM, start, Lab.EPSILON, slots);
      Chart chart = new Chart("From " + Key.spell(start) + " queues", Axis.SLOT, Axis.COST);
      fluid
          .trajectory()
          .forEach(point -> chart.reference("fluid path").add(point.slot(), point.cost()));
      List<Double> strays = new ArrayList<>();
      for (long users : new long[] {10, 100, 10_000}) {
        Plan plan =
            Plan.of(
                Lab.REFERENCE.population(users), lab.options(Policy.WHITTLE).start(start).build());
        Setup setup = plan.setup();
        Ledger ledger = new Ledger(setup);
        double stray = 0;
        try (Engine engine = plan.open(setup, plan.options().seed(), 1, false)) {
          for (FluidResult.Point point : fluid.trajectory()) {
            engine.step(ledger);
            chart.curve("N = " + Texts.count(users)).add(point.slot(), ledger.cost());
            stray = Math.max(stray, Math.abs(ledger.cost() - point.cost()));
          }
        }
        strays.add(stray);
      }
      charts.add(chart);
      claims.add(
          Claim.of(
              "From " + Key.spell(start) + " queues, a large system follows the fluid path.",
              strays.get(2) < strays.get(0) / 5,
              "The cost strays by at most "
                  + Texts.number(strays.get(0), 2)
                  + " at N = 10, "
                  + Texts.number(strays.get(1), 2)
                  + " at 100 and "
                  + Texts.number(strays.get(2), 2)
                  + " at 10,000."));
    }
    return new Section(
        new Figure("paths", "Beyond the paper: simulated paths over the fluid path", charts),
        "One run of the Whittle policy at each size.",
        claims);
  }
}
