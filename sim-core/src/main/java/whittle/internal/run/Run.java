package whittle.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.experiment.SimulationResult.Delays;
import whittle.internal.engine.DelayTally;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.series.Student;
import whittle.internal.theory.RelaxedOptimum;

/** A finished run. Its plan has the slots that were in fact measured. */
public record Run(
    Plan plan, RelaxedOptimum optimum, Outcomes outcomes, List<DelayTally> delays, double seconds) {

  /** Returns whether the precision that was asked for, if any, was reached. */
  public boolean metPrecision() {
    return plan.options().precision().stream().allMatch(wanted -> halfWidth() <= wanted);
  }

  /** A few replications can agree by luck, so their own batch means must support the claim too. */
  double halfWidth() {
    double variance = 0;
    for (Outcome outcome : outcomes.all()) {
      variance += outcome.cost().stderr() * outcome.cost().stderr();
    }
    double pooled = Student.of(0, Math.sqrt(variance) / plan.replications(), 1_000).halfWidth();
    return Math.max(outcomes.cost().halfWidth(), pooled);
  }

  public SimulationResult result() {
    List<ClassResult> classes = new ArrayList<>();
    for (int k = 0; k < optimum.classes().size(); k++) {
      classes.add(
          new ClassResult(
              plan.population().users(k),
              outcomes.meanQueue(k).mean(),
              outcomes.dropRate(k),
              outcomes.meanDelay(k),
              delays.isEmpty() ? Optional.empty() : Optional.of(delaysOf(k))));
    }
    return new SimulationResult(
        plan.engine(),
        plan.kernel(),
        plan.slots(),
        outcomes.longestWarmup(),
        optimum.bound(),
        outcomes.cost(),
        outcomes.gap(),
        outcomes.settled(),
        List.copyOf(classes),
        seconds);
  }

  private Delays delaysOf(int userClass) {
    DelayTally tally = delays.get(userClass);
    return new Delays(
        UsersEngine.followedUsers(plan.population(), userClass, plan.options().delayUsers()),
        tally.packets(),
        tally.mean(),
        tally.percentile(50),
        tally.percentile(95),
        tally.percentile(99),
        tally.percentile(99.9),
        tally.percentile(100),
        tally.waiting(),
        tally.oldestWaiting());
  }
}
