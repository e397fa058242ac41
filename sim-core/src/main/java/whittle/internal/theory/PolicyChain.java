package whittle.internal.theory;

import java.util.Arrays;

/**
 * One user's Markov chain under a fixed policy, solved within its band.
 *
 * <p>The chain leaks a tiny probability in each slot, which makes it regular even when it has
 * several recurrent classes. Elimination follows Grassmann, Taksar and Heyman (1985): a pivot is
 * the sum of the mass that leaves a state, never a difference, so the leak survives rounding.
 */
final class PolicyChain {
  private final QueueModel model;
  private final boolean[] served;
  private final int last;

  /** Entry j of row i is the mass from i to i + j, once lower states are eliminated. */
  private final double[][] upward;

  private final double[] leaks;
  private final double[] pivots;
  private final double[] row;

  private PolicyChain(QueueModel model, boolean[] served, double leak) {
    this.model = model;
    this.served = served;
    this.last = model.buffer();
    this.upward = new double[last + 1][];
    this.leaks = new double[last + 1];
    this.pivots = new double[last + 1];
    this.row = new double[last + 1];
    Arrays.fill(leaks, leak);
  }

  /** Returns the expected sum of the costs from each state until the chain leaks. */
  static double[] values(QueueModel model, boolean[] served, double[] costs, double leak) {
    PolicyChain chain = new PolicyChain(model, served, leak);
    double[] values = costs.clone();
    for (int i = 0; i <= chain.last; i++) {
      int first = chain.eliminate(i);
      for (int j = first; j < i; j++) {
        values[i] += chain.row[j] * values[j];
      }
    }
    for (int i = chain.last; i >= 0; i--) {
      for (int j = 1; j < chain.upward[i].length; j++) {
        values[i] += chain.upward[i][j] * values[i + j];
      }
      values[i] /= chain.pivots[i];
    }
    return values;
  }

  /** Returns the long-run law of the queue, from an empty one. */
  static double[] law(QueueModel model, boolean[] served) {
    PolicyChain chain = new PolicyChain(model, served, 1e-60);
    double[][] downward = new double[chain.last + 1][];
    double[] law = new double[chain.last + 1];
    law[0] = 1;
    for (int i = 0; i <= chain.last; i++) {
      downward[i] = Arrays.copyOfRange(chain.row, chain.eliminate(i), i);
      law[i] /= chain.pivots[i];
      for (int j = 1; j < chain.upward[i].length; j++) {
        law[i + j] += law[i] * chain.upward[i][j];
      }
    }
    double total = 0;
    for (int i = chain.last; i >= 0; i--) {
      total += law[i];
      int first = i - downward[i].length;
      for (int j = first; j < i; j++) {
        law[j] += law[i] * downward[i][j - first];
      }
    }
    for (int i = 0; i < law.length; i++) {
      law[i] /= total;
    }
    return law;
  }

  /** Eliminates lower states from row i. Leaves the multipliers in row, from the index returned. */
  private int eliminate(int i) {
    int first = served[i] ? model.afterService(i) : i;
    int end = Math.min(first + model.mostArrivals(), last);
    Arrays.fill(row, first, Math.min(i + model.mostArrivals(), last) + 1, 0);
    for (int packets = 0; packets <= model.mostArrivals(); packets++) {
      row[Math.min(first + packets, last)] += model.arrivals()[packets];
    }
    for (int j = first; j < i; j++) {
      double multiplier = row[j] / pivots[j];
      row[j] = multiplier;
      leaks[i] += multiplier * leaks[j];
      double[] onward = upward[j];
      for (int step = 1; step < onward.length; step++) {
        row[j + step] += multiplier * onward[step];
      }
      end = Math.max(end, j + onward.length - 1);
    }
    // Sharing the unchanged rows keeps memory linear in the buffer when most states idle.
    boolean unchanged = first == i && i + model.mostArrivals() <= last;
    upward[i] = unchanged ? model.arrivals() : Arrays.copyOfRange(row, i, Math.max(end, i) + 1);
    pivots[i] = leaks[i];
    for (int step = 1; step < upward[i].length; step++) {
      pivots[i] += upward[i][step];
    }
    return first;
  }
}
