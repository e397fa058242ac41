package whittle.internal.engine.exact;

import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import whittle.internal.arm.Chain;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.MatrixArm;
import whittle.internal.limits.Heap;
import whittle.internal.limits.Limits;

/**
 * Solves a small joint problem from its whole matrix, however seldom some states are left.
 *
 * @param states all that the start leads to, itself first
 * @param slowestChance the least of any class, against which the leak must be small
 */
record Elimination(
    Choices choices, UnaryOperator<double[]> average, int[] states, double slowestChance) {
  private static final int BYTES_PER_ENTRY = 40;
  private static final double LEAK = 1e-13;
  private static final double LEAST_LEAK = 1e-20;
  private static final int MOST_IMPROVEMENTS = 100;

  static boolean fits(int states) {
    return states <= Limits.STATES && Heap.fitting((long) BYTES_PER_ENTRY * states * states) >= 1;
  }

  /**
   * Returns the long-run cost; the least by policy iteration, from the policy that the values
   * favour.
   */
  double cost(boolean minimise, double[] values) {
    if (!minimise) {
      Dynamics chain = chain(choices);
      return mean(chain, law(chain), cost -> cost);
    }
    double[] first = average.apply(values);
    int[] entries =
        IntStream.range(0, values.length).map(state -> choices.best(state, first)).toArray();
    double least = Double.POSITIVE_INFINITY;
    double leak = Math.max(LEAST_LEAK, Math.min(LEAK, 1e-6 * slowestChance));
    double rounding = leak < LEAK ? 1e-14 : 1e-11;
    boolean improved = true;
    for (int round = 0; improved && round < MOST_IMPROVEMENTS; round++) {
      Dynamics chain = chain(choices.only(entries));
      double[] law = law(chain);
      double gain = mean(chain, law, cost -> cost);
      double spread = mean(chain, law, cost -> Math.abs(cost - gain));
      least = Math.min(least, gain);
      double[] costs =
          IntStream.range(0, states.length)
              .mapToDouble(place -> chain.cost(place, false) - gain)
              .toArray();
      double[] own = Chain.values(chain, new boolean[costs.length], costs, leak);
      double[] all = new double[values.length];
      IntStream.range(0, states.length).forEach(place -> all[states[place]] = own[place]);
      double[] ahead = average.apply(all);
      improved = false;
      for (int state : states) {
        int best = choices.best(state, ahead);
        double now = choices.value(entries[state], ahead);
        if (choices.value(best, ahead)
            < now - rounding * Math.abs(now) - 1e-11 * (Math.abs(gain) + spread)) {
          entries[state] = best;
          improved = true;
        }
      }
    }
    return least;
  }

  private static double[] law(Dynamics chain) {
    return Chain.law(chain, new boolean[chain.states()], chain.start(false));
  }

  /** Returns the mean of a function of the cost under the chain's long-run law. */
  private static double mean(Dynamics chain, double[] law, DoubleUnaryOperator function) {
    return IntStream.range(0, law.length)
        .mapToDouble(state -> law[state] * function.applyAsDouble(chain.cost(state, false)))
        .sum();
  }

  /** Finds the policy's matrix a column at a time, as the mean of each state's indicator. */
  private Dynamics chain(Choices policy) {
    Choices free = policy.free();
    double[][] matrix = new double[states.length][states.length];
    double[] indicator = new double[policy.states()];
    for (int to = 0; to < states.length; to++) {
      indicator[states[to]] = 1;
      double[] ahead = average.apply(indicator);
      indicator[states[to]] = 0;
      for (int from = 0; from < states.length; from++) {
        matrix[from][to] = free.mean(states[from], ahead);
      }
    }
    double[] nothing = average.apply(indicator);
    return new MatrixArm(
        states.length,
        row -> matrix[row / 2],
        row -> policy.costs()[states[row / 2]] + policy.mean(states[row / 2], nothing));
  }
}
