package whittle.experiment;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.experiment.SimulationResult.Delays;
import whittle.experiment.SimulationResult.Percentile;
import whittle.internal.fluid.FluidPath;
import whittle.internal.guard.Require;
import whittle.internal.lists.LazyList;
import whittle.internal.measure.ClassEstimates;
import whittle.internal.measure.DelayGroups;
import whittle.internal.measure.Measurements;
import whittle.internal.run.Outcomes;
import whittle.internal.run.Plan;
import whittle.internal.run.Run;
import whittle.internal.run.UserFigures;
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
        IntStream.range(0, outcomes.pooled().all().get(0).classes().size())
            .mapToObj(k -> classResult(run, k))
            .toList(),
        run.seconds(),
        outcomes.diagnosis().failed().stream().map(check -> Doubt.valueOf(check.name())).toList(),
        outcomes.diagnosis().gapByDifference(),
        run.metPrecision(),
        outcomes.costSamples(),
        run.users().map(figures -> users(run, figures)).orElse(List.of()));
  }

  private static ClassResult classResult(Run run, int k) {
    Plan plan = run.plan();
    Outcomes outcomes = run.outcomes();
    Population population = plan.population();
    boolean all = run.users().isPresent();
    ClassEstimates estimates = outcomes.estimates(k);
    return result(
        all ? population.users() : population.users(k),
        population.scenario().hasQueues(),
        estimates,
        all
            ? outcomes.cost()
            : times(
                estimates.waiting(), population.scenario().classes().get(k).weight().doubleValue()),
        run.delays().stream()
            .skip(k)
            .findFirst()
            .map(
                groups ->
                    delays(
                        groups, plan.followedUsers(k), !outcomes.diagnosis().allowsNoInterval())),
        outcomes.pooled().average(k, Measurements.Averages::served),
        outcomes.pooled().average(k, Measurements.Averages::wasted));
  }

  /** Returns a view, since there may be millions. */
  private static List<ClassResult> users(Run run, UserFigures figures) {
    boolean queues = run.plan().population().scenario().hasQueues();
    boolean withIntervals = !run.outcomes().diagnosis().allowsNoInterval();
    return LazyList.view(
        (int) run.plan().population().users(),
        user -> {
          Measurements.Averages own = figures.averages(user);
          ClassEstimates estimates = ClassEstimates.of(own, withIntervals);
          return result(
              1,
              queues,
              estimates,
              times(estimates.waiting(), figures.constants().weight(user)),
              figures.delaysOf(user).map(groups -> delays(groups, 1, withIntervals)),
              own.served(),
              own.wasted());
        });
  }

  private static Delays delays(DelayGroups groups, int users, boolean withIntervals) {
    return groups.summary(users, withIntervals, Percentile::new, Delays::new);
  }

  private static Estimate times(Estimate value, double weight) {
    return new Estimate(
        value.mean() * weight,
        value.stderr() * weight,
        value.low() * weight,
        value.high() * weight);
  }

  private static ClassResult result(
      long users,
      boolean queue,
      ClassEstimates estimates,
      Estimate cost,
      Optional<Delays> delays,
      double served,
      double wasted) {
    Estimate packets = queue ? estimates.waiting() : Estimate.without(Double.NaN);
    return new ClassResult(
        users,
        packets.mean(),
        estimates.dropRate().mean(),
        estimates.delay().mean(),
        delays,
        cost.mean(),
        served,
        queue ? wasted / served : Double.NaN,
        new SimulationResult.Intervals(packets, cost, estimates.delay(), estimates.dropRate()));
  }
}
