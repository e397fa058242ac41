package whittle.experiment;

import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import whittle.internal.engine.exact.ExactProblem;
import whittle.internal.engine.exact.JointEpisode;
import whittle.internal.engine.exact.JointProblem;
import whittle.internal.episode.EpisodeStart;
import whittle.internal.selection.Discipline;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * Solves the joint problem of a few users. Costs are per user; the long run's are from the empty
 * start. Not thread-safe.
 */
public final class ExactSolver {

  private final ExactProblem problem;
  private final BiFunction<Policy, Ties, Discipline> disciplines;

  /**
   * Prepares the problem.
   *
   * @throws InputException if it is too large
   */
  public ExactSolver(Population population) {

    this.problem = new JointProblem(population);
    this.disciplines = Discipline::of;
  }

  /**
   * Prepares the problem of an episode, whose costs are totals from its start.
   *
   * @param ties matters only to a start at the long run's fixed point
   * @throws InputException if it is too large
   */
  public ExactSolver(Population population, Episode episode, Ties ties) {
    EpisodeStart start = episode.begin(population, ties);
    this.problem = new JointEpisode(population, start.wholeUsers(), start.problem());
    this.disciplines = (policy, rule) -> Discipline.of(policy, rule, start.problem());
  }

  /** Returns the number of joint states. */
  public int states() {
    return problem.states();
  }

  /** Throws {@link InputException} if {@link #cost} would, before any long work. */
  public void check(Policy policy, Ties ties) {
    problem.check(disciplines.apply(policy, ties));
  }

  /** Returns the least cost that any policy has. */
  public double optimalCost() {
    return optimalCost(done -> {});
  }

  /** Likewise, and tells now and then roughly what share of the work is done. */
  public double optimalCost(DoubleConsumer progress) {
    return problem.optimalCost(progress);
  }

  /**
   * Returns a policy's cost.
   *
   * @throws InputException if the policy depends on more than the counts of cells
   */
  public double cost(Policy policy, Ties ties) {
    return cost(policy, ties, done -> {});
  }

  /** Likewise, and tells now and then roughly what share of the work is done. */
  public double cost(Policy policy, Ties ties, DoubleConsumer progress) {
    return problem.cost(disciplines.apply(policy, ties), progress);
  }
}
