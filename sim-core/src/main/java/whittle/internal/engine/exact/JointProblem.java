package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.List;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.QueueModel;
import whittle.model.Population;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * The whole system of a few users as one Markov decision problem, solved by relative value
 * iteration. Users of a class are interchangeable, so a state is a multiset of queues per class.
 */
public final class JointProblem {
  private static final double TOLERANCE = 1e-10;

  /** Taking only part of each step keeps a periodic chain from oscillating. */
  private static final double STEP = 0.9;

  private static final int MOST_SWEEPS = 2_000_000;

  private final Population population;
  private final List<QueueModel> models;
  private final int states;
  private final int[] sizes;
  private final Multisets[] sets;
  private final ClassArrivals[] arrivals;

  /** Prepares the problem, or refuses it if it is too large. */
  public JointProblem(Population population) {
    this.population = population;
    this.models = QueueModel.of(population.scenario());
    this.states = JointSize.require(population, models);
    sizes = new int[models.size()];
    sets = new Multisets[sizes.length];
    arrivals = new ClassArrivals[sizes.length];
    int inner = states;
    for (int k = 0; k < sizes.length; k++) {
      sizes[k] = (int) population.users(k);
      sets[k] = new Multisets(sizes[k], population.scenario().buffer());
      inner /= sets[k].count(sizes[k]);
      arrivals[k] = new ClassArrivals(models.get(k), sets[k], sizes[k], inner);
    }
  }

  public int states() {
    return states;
  }

  /** Returns the least long-run cost per user. */
  public double optimalCost() {
    return solve(choices(Policy.RANDOM, Ties.RANDOM), true);
  }

  /** Returns a rank policy's long-run cost per user, from empty queues. */
  public double cost(Policy policy, Ties ties) {
    return solve(choices(policy, ties), false);
  }

  private Choices choices(Policy policy, Ties ties) {
    int[][] ranks = RankTable.of(population.scenario(), policy, ties).ranks();
    return Choices.of(models, sets, sizes, (int) population.channels(), ranks);
  }

  /**
   * Each state's change in a sweep tends to its long-run cost. Usually all tend to one value, which
   * their least and greatest bracket. With several recurrent classes they just stop moving.
   */
  private double solve(Choices choices, boolean minimise) {
    double[] values = new double[states];
    double[] ahead = new double[states];
    double[] changes = new double[states];
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      System.arraycopy(values, 0, ahead, 0, states);
      Arrays.stream(arrivals).forEach(each -> each.average(ahead));
      double least = Double.POSITIVE_INFINITY;
      double greatest = Double.NEGATIVE_INFINITY;
      double movement = 0;
      for (int state = 0; state < states; state++) {
        double next = minimise ? best(choices, state, ahead) : mean(choices, state, ahead);
        double change = choices.costs()[state] + next - values[state];
        movement = Math.max(movement, Math.abs(change - changes[state]));
        least = Math.min(least, change);
        greatest = Math.max(greatest, change);
        changes[state] = change;
        values[state] += STEP * (change - changes[0]);
      }
      // Values of large magnitude, as a long buffer gives, cannot resolve finer changes.
      double rounding = 8 * Math.ulp(values[states - 1]);
      if (greatest - least <= TOLERANCE * greatest + rounding
          || (!minimise && movement <= 1e-4 * TOLERANCE * greatest + rounding)) {
        return changes[0];
      }
    }
    throw new ArithmeticException("value iteration did not settle in " + MOST_SWEEPS + " sweeps");
  }

  private static double best(Choices choices, int state, double[] ahead) {
    double best = Double.POSITIVE_INFINITY;
    for (int i = choices.firsts()[state]; i < choices.firsts()[state + 1]; i++) {
      best = Math.min(best, ahead[choices.results()[i]]);
    }
    return best;
  }

  private static double mean(Choices choices, int state, double[] ahead) {
    double mean = 0;
    for (int i = choices.firsts()[state]; i < choices.firsts()[state + 1]; i++) {
      mean += choices.chances()[i] * ahead[choices.results()[i]];
    }
    return mean;
  }
}
