package whittle.internal.arm;

import java.util.Arrays;
import whittle.internal.limits.Limits;

/**
 * One user's Markov chain under a fixed policy, solved within its band.
 *
 * <p>The chain leaks a tiny probability in each slot, which makes it regular even when it has
 * several recurrent classes. Elimination follows Grassmann, Taksar and Heyman (1985): a pivot is
 * the sum of the mass that leaves a state, never a difference, so the leak survives rounding.
 */
public final class Chain {
  /** Small enough to leave no trace of any start. */
  private static final double NO_LEAK = 1e-60;

  private final Dynamics arm;
  private final boolean[] served;
  private final int last;

  /** Once lower states are eliminated, row i's mass to state s is at {@code s - shifts[i]}. */
  private final double[][] upward;

  private final int[] shifts;
  private final double[] leaks;
  private final double[] pivots;
  private final double[] row;
  private final int[] targets;
  private int filledFrom;
  private int filledTo;

  private Chain(Dynamics arm, boolean[] served, double leak) {
    this.arm = arm;
    this.served = served;
    this.last = arm.states() - 1;
    this.upward = new double[last + 1][];
    this.shifts = new int[last + 1];
    this.leaks = new double[last + 1];
    this.pivots = new double[last + 1];
    this.row = new double[last + 1];
    this.targets = new int[arm.mostOutcomes()];
    Arrays.fill(leaks, leak);
  }

  /** Returns the expected sum of the costs from each state until the chain leaks. */
  public static double[] values(Dynamics arm, boolean[] served, double[] costs, double leak) {
    Chain chain = new Chain(arm, served, leak);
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
  public static double[] gains(Dynamics arm, boolean[] served, double[] costs) {
    return Arrays.stream(values(arm, served, costs, NO_LEAK)).map(sum -> NO_LEAK * sum).toArray();
  }

  /** Returns the long-run law of a plain chain from one of its states. */
  public static double[] longRun(double[][] transitions, int from) {
    double[] start = new double[transitions.length];
    start[from] = 1;
    return law(MatrixArm.chain(transitions), new boolean[start.length], start);
  }

  /** Returns the long-run law of the state, from this law of the first one. */
  public static double[] law(Dynamics arm, boolean[] served, double[] start) {
    Chain chain = new Chain(arm, served, NO_LEAK);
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
    double[] chances = load(i);
    int first = filledFrom;
    for (int j = first; j < i; j++) {
      double multiplier = row[j] / pivots[j];
      row[j] = multiplier;
      if (multiplier != 0) {
        leaks[i] += multiplier * leaks[j];
        addOnward(j, multiplier);
        filledTo = Math.max(filledTo, end(j));
      }
    }
    // Sharing the unchanged rows keeps memory linear in the buffer when most states idle. A wide
    // row keeps its states' own places, because C2 vectorises only loops that have one index.
    boolean unchanged = Arrays.equals(row, i, filledTo, chances, 0, chances.length);
    shifts[i] = !unchanged && last < Limits.STATES && filledTo - first > last / 2 ? 0 : i;
    upward[i] = unchanged ? chances : Arrays.copyOfRange(row, shifts[i], filledTo);
    pivots[i] = leaks[i];
    for (int j = i + 1; j < filledTo; j++) {
      pivots[i] += row[j];
    }
    return first;
  }

  private double[] load(int state) {
    Arrays.fill(row, filledFrom, filledTo, 0);
    int after = arm.row(state, served[state]);
    double[] chances = arm.chances(after);
    arm.targets(after, targets);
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
