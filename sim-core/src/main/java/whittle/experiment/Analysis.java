package whittle.experiment;

import java.util.OptionalInt;
import whittle.internal.engine.exact.JointProblem;
import whittle.internal.run.FluidPath;
import whittle.internal.selection.WhittlePriority;
import whittle.internal.theory.Ratio;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Results that need no random numbers. Costs are long-run averages per user. */
public final class Analysis {
  private Analysis() {}

  /**
   * Returns the Whittle index by class and queue length.
   *
   * @throws InputException if a class is not indexable
   */
  public static double[][] index(Scenario scenario) {
    return new WhittlePriority()
        .of(scenario).stream()
            .map(row -> row.stream().mapToDouble(Ratio::doubleValue).toArray())
            .toArray(double[][]::new);
  }

  /** Returns the relaxed bound, below the cost of every policy at every N. */
  public static double bound(Scenario scenario) {
    return RelaxedOptimum.of(scenario, Ties.RANDOM).bound();
  }

  /**
   * Follows the fluid limit until it settles or cycles.
   *
   * @param epsilon the radius around the relaxed optimum that defines the hitting time
   * @throws InputException if the policy depends on history
   */
  public static FluidResult fluid(
      Scenario scenario, Policy policy, Ties ties, Start start, double epsilon) {
    return new FluidPath(scenario, policy, ties, start, OptionalInt.empty()).result(epsilon);
  }

  /**
   * Returns the least cost that any policy has for a few users.
   *
   * @throws InputException if the joint problem is too large
   */
  public static double optimalCost(Population population) {
    return new JointProblem(population).optimalCost();
  }

  /**
   * Returns a policy's exact cost for a few users, from empty queues.
   *
   * @throws InputException if the joint problem is too large, or the policy depends on history
   */
  public static double exactCost(Population population, Policy policy, Ties ties) {
    return new JointProblem(population).cost(policy, ties);
  }
}
