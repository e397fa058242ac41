package whittle.internal.markov;

import java.util.Arrays;
import whittle.internal.limits.Limits;
import whittle.internal.threads.Cancellation;

/**
 * Solves a Markov chain within its band.
 *
 * <p>The chain is discounted: it stops in each slot with chance 1 - discount, which makes its
 * equations regular even when it has several recurrent classes. Elimination follows Grassmann,
 * Taksar and Heyman (1985): a pivot is the sum of the mass that leaves a state, never a difference,
 * so a tiny chance of stopping survives rounding.
 */
public final class Chain {
  /** One less a discount so near 1 as to leave no trace of any start. */
  private static final double NEVER_STOPPING = 1e-60;

  private final Transitions transitions;
  private final int last;

  /** Once lower states are eliminated, row i's mass to state s is at {@code s - shifts[i]}. */
  private final double[][] upward;

  private final int[] shifts;
  private final double[] stopping;
  private final double[] pivots;
  private final double[] row;
  private final int[] targets;
  private int filledFrom;
  private int filledTo;

  private Chain(Transitions transitions, double oneMinusDiscount) {
    this.transitions = transitions;
    this.last = transitions.states() - 1;
    this.upward = new double[last + 1][];
    this.shifts = new int[last + 1];
    this.stopping = new double[last + 1];
    this.pivots = new double[last + 1];
    this.row = new double[last + 1];
    this.targets = new int[transitions.mostOutcomes()];
    Arrays.fill(stopping, oneMinusDiscount);
  }

  /** Returns the expected sum of the costs from each state until the chain stops. */
  public static double[] values(Transitions transitions, double[] costs, double oneMinusDiscount) {
    Chain chain = new Chain(transitions, oneMinusDiscount);
    double[] values = costs.clone();
    for (int i = 0; i <= chain.last; i++) {
      for (int j = chain.eliminate(i); j < i; j++) {
        values[i] += chain.row[j] * values[j];
      }
    }
    for (int i = chain.last; i >= 0; i--) {
      for (int j = i + 1; j < chain.end(i); j++) {
        values[i] += chain.upward[i][j - chain.shifts[i]] * values[j];
      }
      values[i] /= chain.pivots[i];
    }
    return values;
  }

  /** Returns the long-run average of the costs from each state. */
  public static double[] gains(Transitions transitions, double[] costs) {
    return Arrays.stream(values(transitions, costs, NEVER_STOPPING))
        .map(sum -> NEVER_STOPPING * sum)
        .toArray();
  }

  /** Returns the long-run law of the state, from state 0. */
  public static double[] law(Transitions transitions) {
    double[] start = new double[transitions.states()];
    start[0] = 1;
    return law(transitions, start);
  }

  /** Returns the long-run law of the state, from this law of the first one. */
  public static double[] law(Transitions transitions, double[] start) {
    Chain chain = new Chain(transitions, NEVER_STOPPING);
    double[][] downward = new double[chain.last + 1][];
    double[] law = start.clone();
    for (int i = 0; i <= chain.last; i++) {
      downward[i] = Arrays.copyOfRange(chain.row, chain.eliminate(i), i);
      law[i] /= chain.pivots[i];
      for (int j = i + 1; j < chain.end(i); j++) {
        law[j] += law[i] * chain.upward[i][j - chain.shifts[i]];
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

  private int end(int i) {
    return shifts[i] + upward[i].length;
  }

  /** Eliminates lower states from row i. Leaves the multipliers in row, from the index returned. */
  private int eliminate(int i) {
    Cancellation.check();

    double[] chances = load(i);
    int first = filledFrom;
    for (int j = first; j < i; j++) {
      double multiplier = row[j] / pivots[j];
      row[j] = multiplier;
      if (multiplier != 0) {
        stopping[i] += multiplier * stopping[j];
        addOnward(j, multiplier);
        filledTo = Math.max(filledTo, end(j));
      }
    }
    // Sharing the unchanged rows keeps memory linear in the buffer when most states idle. A wide
    // row keeps its states' own places, because C2 vectorises only loops that have one index.
    boolean unchanged = Arrays.equals(row, i, filledTo, chances, 0, chances.length);
    shifts[i] = !unchanged && last < Limits.STATES && filledTo - first > last / 2 ? 0 : i;
    upward[i] = unchanged ? chances : Arrays.copyOfRange(row, shifts[i], filledTo);
    pivots[i] = stopping[i];
    for (int j = i + 1; j < filledTo; j++) {
      pivots[i] += row[j];
    }
    return first;
  }

  private double[] load(int state) {
    Arrays.fill(row, filledFrom, filledTo, 0);

    double[] chances = transitions.chances(state);
    transitions.targets(state, targets);
    filledFrom = state;
    filledTo = state + 1;
    for (int i = 0; i < chances.length; i++) {
      row[targets[i]] += chances[i];
      filledFrom = Math.min(filledFrom, targets[i]);
      filledTo = Math.max(filledTo, targets[i] + 1);
    }
    return chances;
  }

  private void addOnward(int j, double multiplier) {
    double[] onward = upward[j];
    double[] into = row;
    if (shifts[j] == 0) {
      for (int state = j + 1; state < onward.length; state++) {
        into[state] += multiplier * onward[state];
      }
    } else {
      for (int step = 1; step < onward.length; step++) {
        into[j + step] += multiplier * onward[step];
      }
    }
  }
}
