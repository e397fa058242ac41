package whittle.model;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import whittle.internal.limits.Limits;
import whittle.internal.limits.Probabilities;

/**
 * One user of a restless bandit: states 0 to n - 1, and for each action a transition matrix and a
 * cost. Action 0 idles and action 1 serves. Immutable, and equal to any arm of the same numbers.
 */
public final class Arm {
  private static final String PARAMETER = "arm";

  private final double[][][] transitions;
  private final double[][] costs;
  private final boolean rewards;
  private final int hash;

  private Arm(double[][] p0, double[][] p1, double[] v0, double[] v1, boolean rewards) {
    int states = p0.length;
    if (states < 1 || states > Limits.STATES) {
      throw new InputException(PARAMETER, "P0 has " + states + " rows; use 1 to 4,000 states");
    }
    String letter = rewards ? "R" : "C";
    this.transitions = new double[][][] {matrix("P0", p0, states), matrix("P1", p1, states)};
    this.costs =
        new double[][] {
          costs(letter + 0, v0, states, rewards), costs(letter + 1, v1, states, rewards)
        };
    this.rewards = rewards;
    this.hash = Objects.hash(Arrays.deepHashCode(transitions), Arrays.deepHashCode(costs));
  }

  /**
   * Returns the arm with these matrices, a row per state, and these costs per slot. A row that sums
   * to 1 within 0.002 is scaled.
   *
   * @throws InputException if an array has the wrong length or an entry is not allowed
   */
  public static Arm ofCosts(double[][] p0, double[][] p1, double[] c0, double[] c1) {
    return new Arm(p0, p1, c0, c1, false);
  }

  /** Likewise from rewards. Results are still costs: the rewards negated. */
  public static Arm ofRewards(double[][] p0, double[][] p1, double[] r0, double[] r1) {
    return new Arm(p0, p1, r0, r1, true);
  }

  /** Returns the number of states. */
  public int states() {
    return costs[0].length;
  }

  /** Returns the probability of each next state. */
  public double[] transitions(int state, boolean served) {
    return transitions[served ? 1 : 0][state].clone();
  }

  /** Returns one slot's cost. */
  public double cost(int state, boolean served) {
    return costs[served ? 1 : 0][state];
  }

  /** Returns whether the arm was given by rewards. */
  public boolean hasRewards() {
    return rewards;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Arm arm
        && hash == arm.hash
        && rewards == arm.rewards
        && Arrays.deepEquals(costs, arm.costs)
        && Arrays.deepEquals(transitions, arm.transitions);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  private static double[][] matrix(String name, double[][] given, int states) {
    requireLength(name, "rows", given.length, states);
    for (int from = 0; from < states; from++) {
      requireLength(row(name, from), "entries", given[from].length, states);
      for (int to = 0; to < states; to++) {
        if (!(Probabilities.withoutResidue(given[from][to]) >= 0)
            || Double.isInfinite(given[from][to])) {
          throw new InputException(
              PARAMETER,
              row(name, from)
                  + " has "
                  + given[from][to]
                  + " in column "
                  + (to + 1)
                  + "; use a probability from 0 to 1");
        }
      }
    }
    double[][] scaled = new double[states][];
    for (int from = 0; from < states; from++) {
      double total =
          Arrays.stream(given[from]).map(Probabilities::withoutResidue).reduce(0, Double::sum);
      if (!Probabilities.isNearlyOne(total)) {
        boolean transposed =
            IntStream.range(0, states)
                .allMatch(
                    to ->
                        Probabilities.isNearlyOne(
                            Arrays.stream(given).mapToDouble(row -> row[to]).sum()));
        throw new InputException(
            PARAMETER,
            row(name, from)
                + " sums to "
                + (float) total
                + "; each row must sum to 1"
                + (transposed ? ". The columns do, so transpose the matrix" : ""));
      }
      // A row that is already scaled stays as it is, so that an arm survives being written out.
      double divisor = Math.abs(total - 1) < 1e-13 ? 1 : total;
      scaled[from] =
          Arrays.stream(given[from])
              .map(chance -> Probabilities.withoutResidue(chance) / divisor + 0.0)
              .toArray();
    }
    return scaled;
  }

  private static double[] costs(String name, double[] given, int states, boolean negate) {
    requireLength(name, "entries", given.length, states);
    for (int state = 0; state < states; state++) {
      if (!(Math.abs(given[state]) <= 1e12)) {
        throw new InputException(
            PARAMETER,
            name
                + " has "
                + given[state]
                + " for state "
                + state
                + "; use a number from -1e12 to 1e12");
      }
    }
    return Arrays.stream(given).map(value -> (negate ? -value : value) + 0.0).toArray();
  }

  private static String row(String name, int state) {
    return name + " row " + (state + 1) + " (state " + state + ")";
  }

  private static void requireLength(String place, String what, int length, int states) {
    if (length != states) {
      throw new InputException(
          PARAMETER,
          place
              + " has "
              + length
              + " "
              + what
              + "; give one for each of the "
              + states
              + " states, which are the rows of P0");
    }
  }
}
