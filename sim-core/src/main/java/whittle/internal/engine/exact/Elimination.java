package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import whittle.internal.guard.Heap;
import whittle.internal.limits.Limits;
import whittle.internal.markov.Chain;
import whittle.internal.markov.SparseRows;
import whittle.internal.markov.Transitions;

/**
 * Solves a small joint problem from its whole matrix, however seldom some states are left.
 *
 * @param states all that the start leads to, itself first
 * @param slowestChance the least of any class, against which 1 - discount must be small
 */
record Elimination(
    Choices choices, UnaryOperator<double[]> average, int[] states, double slowestChance) {
  private static final int BYTES_PER_ENTRY = 40;
  private static final double ONE_MINUS_DISCOUNT = 1e-13;
  private static final double LEAST_ONE_MINUS_DISCOUNT = 1e-20;
  private static final int MOST_IMPROVEMENTS = 100;
  private static final double SHARE_OF_SLOWEST = 1e-6;
  private static final double FINE_ROUNDING = 1e-14;
  private static final double ROUNDING = 1e-11;

  static boolean fits(int states) {
    return states <= Limits.STATES && Heap.fitting((long) BYTES_PER_ENTRY * states * states) >= 1;
  }

  /**
   * Returns the long-run cost; the least by policy iteration, from the policy that the values
   * favour.
   */
  double cost(boolean minimise, double[] values) {
    if (!minimise) {
      CostedChain chain = chain(choices);
      return chain.mean(Chain.law(chain.moves()), cost -> cost);
    }
    double[] first = average.apply(values);
    int[] entries =
        IntStream.range(0, values.length).map(state -> choices.best(state, first)).toArray();
    double least = Double.POSITIVE_INFINITY;
    double oneMinusDiscount =
        Math.max(
            LEAST_ONE_MINUS_DISCOUNT,
            Math.min(ONE_MINUS_DISCOUNT, SHARE_OF_SLOWEST * slowestChance));
    double rounding = oneMinusDiscount < ONE_MINUS_DISCOUNT ? FINE_ROUNDING : ROUNDING;
    boolean improved = true;
    for (int round = 0; improved && round < MOST_IMPROVEMENTS; round++) {
      CostedChain chain = chain(choices.only(entries));
      double[] law = Chain.law(chain.moves());
      double gain = chain.mean(law, cost -> cost);
      double spread = chain.mean(law, cost -> Math.abs(cost - gain));
      least = Math.min(least, gain);
      double[] costs = Arrays.stream(chain.costs()).map(cost -> cost - gain).toArray();
      double[] own = Chain.values(chain.moves(), costs, oneMinusDiscount);
      double[] all = new double[values.length];
      IntStream.range(0, states.length).forEach(place -> all[states[place]] = own[place]);
      double[] ahead = average.apply(all);
      improved = false;
      for (int state : states) {
        int best = choices.best(state, ahead);
        double now = choices.value(entries[state], ahead);
        if (choices.value(best, ahead)
            < now - rounding * Math.abs(now) - ROUNDING * (Math.abs(gain) + spread)) {
          entries[state] = best;
          improved = true;
        }
      }
    }
    return least;
  }

  /** A policy's chain, with the cost of each state. */
  private record CostedChain(Transitions moves, double[] costs) {
    /** Returns the mean of a function of the cost under a law of the state. */
    double mean(double[] law, DoubleUnaryOperator function) {
      return IntStream.range(0, law.length)
          .mapToDouble(state -> law[state] * function.applyAsDouble(costs[state]))
          .sum();
    }
  }

  /** Finds the policy's matrix a column at a time, as the mean of each state's indicator. */
  private CostedChain chain(Choices policy) {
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
    return new CostedChain(
        SparseRows.of(matrix),
        Arrays.stream(states)
            .mapToDouble(state -> policy.costs()[state] + policy.mean(state, nothing))
            .toArray());
  }
}
