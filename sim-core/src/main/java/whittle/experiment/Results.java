package whittle.experiment;

import java.util.Optional;
import java.util.stream.IntStream;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.experiment.SimulationResult.Delays;
import whittle.experiment.SimulationResult.Percentile;
import whittle.internal.fluid.FluidPath;
import whittle.internal.guard.Require;
import whittle.internal.measure.ClassEstimates;
import whittle.internal.measure.Measurements;
import whittle.internal.run.Outcomes;
import whittle.internal.run.Plan;
import whittle.internal.run.Run;
import whittle.model.Population;
import whittle.stats.Estimate;

/** Puts finished work into the API's records. */
final class Results {
  private Results() {}

  static FluidResult of(FluidPath path, double epsilon) {
    return new FluidResult(
        path.cost(),
        path.bound(),
        path.period(),
        path.hittingTime(Require.positive("epsilon", epsilon)),
        path.convergenceRate(),
        path.trajectory().stream()
            .map(point -> new FluidResult.Point(point.slot(), point.cost(), point.distance()))
            .toList());
  }

  static SimulationResult of(Run run) {
    Plan plan = run.plan();
    Outcomes outcomes = run.outcomes();
    return new SimulationResult(
        EngineType.valueOf(plan.engine().name()),
        run.usedVectors() ? KernelType.VECTOR : KernelType.SCALAR,
        plan.slots(),
        outcomes.longestWarmup(),
        outcomes.bound(),
        outcomes.cost(),
        outcomes.gap(),
        outcomes.settled(),
        IntStream.range(0, plan.population().scenario().classes().size())
            .mapToObj(k -> classResult(run, k))
            .toList(),
        run.seconds(),
        outcomes.diagnosis().failed().stream().map(check -> Doubt.valueOf(check.name())).toList(),
        outcomes.diagnosis().gapByDifference(),
        run.metPrecision(),
        outcomes.costSamples());
  }

  private static ClassResult classResult(Run run, int k) {
    Plan plan = run.plan();
    Outcomes outcomes = run.outcomes();
    Population population = plan.population();
    boolean queue = population.scenario().hasQueues();
    ClassEstimates estimates = outcomes.estimates(k);
    Estimate waiting = estimates.waiting();
    double weight = population.scenario().classes().get(k).weight().doubleValue();
    double served = outcomes.pooled().average(k, Measurements.Averages::served);
    return new ClassResult(
        population.users(k),
        queue ? waiting.mean() : Double.NaN,
        estimates.dropRate().mean(),
        estimates.delay().mean(),
        run.delays().isEmpty()
            ? Optional.empty()
            : Optional.of(
                run.delays()
                    .get(k)
                    .summary(
                        plan.followedUsers(k),
                        !outcomes.diagnosis().allowsNoInterval(),
                        Percentile::new,
                        Delays::new)),
        waiting.mean() * weight,
        served,
        queue ? outcomes.pooled().average(k, Measurements.Averages::wasted) / served : Double.NaN,
        new SimulationResult.Intervals(
            queue ? waiting : Estimate.without(Double.NaN),
            new Estimate(
                waiting.mean() * weight,
                waiting.stderr() * weight,
                waiting.low() * weight,
                waiting.high() * weight),
            estimates.delay(),
            estimates.dropRate()));
  }
}
