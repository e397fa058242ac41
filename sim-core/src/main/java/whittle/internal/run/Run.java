package whittle.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.experiment.KernelType;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.internal.engine.users.UsersEngine;
import whittle.model.Population;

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
        metPrecision());
  }

  private ClassResult classResult(int k) {
    Population population = plan.population();
    boolean queue = population.scenario().hasQueues();
    double waiting = outcomes.meanQueue(k).mean();
    double served = outcomes.average(k, Outcome.Averages::served).mean();
    return new ClassResult(
        population.users(k),
        queue ? waiting : Double.NaN,
        outcomes.dropRate(k),
        outcomes.meanDelay(k),
        delays.isEmpty()
            ? Optional.empty()
            : Optional.of(
                delays
                    .get(k)
                    .summary(
                        UsersEngine.followedUsers(population, k, plan.options().delayUsers()),
                        !outcomes.allowsNoInterval())),
        waiting * population.scenario().classes().get(k).weight().doubleValue(),
        served,
        queue ? outcomes.average(k, Outcome.Averages::wasted).mean() / served : Double.NaN);
  }
}
