package whittle.experiment;

import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import whittle.internal.planning.EpisodePlan;
import whittle.internal.planning.EpisodeProblem;

/**
 * The best total that any policy can have in an {@link Episode} when only the average number served
 * in each slot is held to the channels. The <em>plan</em> is a way to reach it. Immutable.
 */
public final class EpisodeBound {
  private final double bound;
  private final double planCost;
  private final List<String> warnings;
  private final double[] prices;
  private final double[] costs;
  private final List<Integer> degenerateSlots;

  EpisodeBound(EpisodeProblem problem, DoubleConsumer progress) {
    EpisodePlan plan = problem.plan(progress);
    bound = plan.bound();
    planCost = plan.cost();
    warnings = warnings(plan, problem.slots());
    prices = IntStream.range(0, problem.slots()).mapToDouble(plan::price).toArray();
    costs = IntStream.range(0, problem.slots()).mapToDouble(plan::cost).toArray();
    degenerateSlots = plan.degenerateSlots();
  }

  /** Returns the discounted total per user, below that of every policy at every N. */
  public double bound() {
    return bound;
  }

  /** Returns the price of a channel in each slot, with no discount. Others may do as well. */
  public double[] prices() {
    return prices.clone();
  }

  /** Returns the plan's cost per user in each slot, with no discount. */
  public double[] costs() {
    return costs.clone();
  }

  /** Returns the plan's own total, which is the bound if the solver has found both. */
  public double planCost() {
    return planCost;
  }

  /**
   * Returns the slots after the first in which the channels bind, and the plan serves no state in
   * part. If there is one, the gap may fall only like the inverse square root of N.
   */
  public List<Integer> degenerateSlots() {
    return degenerateSlots;
  }

  /** Returns what the reader should know before using the bound: nothing, if its plan proves it. */
  public List<String> warnings() {
    return warnings;
  }

  private static List<String> warnings(EpisodePlan plan, int slots) {
    if (!plan.isAccurate()) {
      return List.of(
          String.format(
              Locale.ROOT,
              "The solver stopped short. The bound holds, and gaps are to it, but the best one may"
                  + " be up to %.2g closer to every policy, and policies that plan may do worse"
                  + " than they should. A shorter horizon is easier.",
              plan.cost() - plan.bound()));
    }
    return plan.slotsSolved() == slots
        ? List.of()
        : List.of(
            "From slot "
                + plan.slotsSolved()
                + " on, the prices and the plan were not found, as those slots count for too little"
                + " to move the totals. Read nothing into them, or into how a policy that plans"
                + " does there.");
  }
}
