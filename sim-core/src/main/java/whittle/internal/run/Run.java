package whittle.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.experiment.KernelType;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.internal.engine.users.UsersEngine;
import whittle.model.Population;
import whittle.stats.Estimate;

/** A finished run. Its plan has the slots that were in fact measured. */
public record Run(
    Plan plan, Outcomes outcomes, List<DelayGroups> delays, boolean usedVectors, double seconds) {
  /** Returns whether the precision that was asked for, if any, was reached by a settled run. */
  public boolean metPrecision() {
    return plan.options().precision().stream()
        .allMatch(wanted -> outcomes.honestHalfWidth() <= wanted && outcomes.settled());
  }

  public SimulationResult result() {
    return new SimulationResult(
        plan.engine(),
        usedVectors ? KernelType.VECTOR : KernelType.SCALAR,
        plan.slots(),
        outcomes.longestWarmup(),
        outcomes.bound(),
        outcomes.cost(),
        outcomes.gap(),
        outcomes.settled(),
        IntStream.range(0, plan.population().scenario().classes().size())
            .mapToObj(this::classResult)
            .toList(),
        seconds,
        outcomes.doubts(),
        outcomes.gapByDifference(),
        metPrecision(),
        outcomes.costSamples());
  }

  private ClassResult classResult(int k) {
    Population population = plan.population();
    boolean queue = population.scenario().hasQueues();
    ClassEstimates estimates = ClassEstimates.of(outcomes, k);
    Estimate waiting = estimates.waiting();
    double weight = population.scenario().classes().get(k).weight().doubleValue();
    double served = outcomes.average(k, Outcome.Averages::served);
    return new ClassResult(
        population.users(k),
        queue ? waiting.mean() : Double.NaN,
        estimates.dropRate().mean(),
        estimates.delay().mean(),
        delays.isEmpty()
            ? Optional.empty()
            : Optional.of(
                delays
                    .get(k)
                    .summary(
                        UsersEngine.followedUsers(population, k, plan.options().delayUsers()),
                        !outcomes.allowsNoInterval())),
        waiting.mean() * weight,
        served,
        queue ? outcomes.average(k, Outcome.Averages::wasted) / served : Double.NaN,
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
