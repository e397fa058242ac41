package whittle.model;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import whittle.internal.facade.Facade;
import whittle.internal.limits.Limits;
import whittle.internal.limits.Probabilities;
import whittle.internal.markov.SparseRows;

/**
 * One user of a restless bandit: states 0 to n - 1, and for each action a transition matrix and a
 * cost. Action 0 idles and action 1 serves. Immutable, and equal to any arm of the same numbers.
 * {@link StandardArms} has some that are often studied.
 */
public final class Arm extends Facade<SparseRows> {
  private static final String PARAMETER = "arm";

  /** State s has row 2s if idle, and 2s + 1 if served. */
  private final SparseRows moves;

  private final double[][] costs;
  private final double[] finalCosts;
  private final boolean rewards;
  private final int hash;

  private Arm(SparseRows moves, double[][] costs, double[] finalCosts, boolean rewards) {
    super(moves);
    this.moves = moves;
    this.costs = costs;
    this.finalCosts = finalCosts;
    this.rewards = rewards;
    this.hash = Objects.hash(moves, Arrays.deepHashCode(costs), Arrays.hashCode(finalCosts));
  }

  private static Arm of(double[][] p0, double[][] p1, double[] v0, double[] v1, boolean rewards) {
    int states = p0.length;
    if (states < 1 || states > Limits.STATES) {
      throw new InputException(PARAMETER, "P0 has " + states + " rows; use 1 to 4,000 states");
    }
    requireMatrix("P0", p0, states);
    requireMatrix("P1", p1, states);
    return of(
        new SparseRows(2 * states, states, row -> scaled((row % 2 == 0 ? p0 : p1)[row / 2])),
        v0,
        v1,
        rewards);
  }

  static Arm of(SparseRows moves, double[] idle, double[] served, boolean rewards) {
    int states = moves.states();
    String letter = rewards ? "R" : "C";
    double[][] costs = {
      costs(letter + 0, idle, states, rewards), costs(letter + 1, served, states, rewards)
    };
    return new Arm(moves, costs, new double[states], rewards);
  }

  /**
   * Returns the arm with these matrices, a row per state, and these costs per slot. A row that sums
   * to 1 within 0.002 is scaled.
   *
   * @throws InputException if an array has the wrong length or an entry is not allowed
   */
  public static Arm ofCosts(double[][] p0, double[][] p1, double[] c0, double[] c1) {
    return of(p0, p1, c0, c1, false);
  }

  /** Likewise from rewards. Results are still costs: the rewards negated. */
  public static Arm ofRewards(double[][] p0, double[][] p1, double[] r0, double[] r1) {
    return of(p0, p1, r0, r1, true);
  }

  /**
   * Returns this arm with a cost for the state in which an episode ends. The long run ignores it.
   *
   * @throws InputException if the array has the wrong length or an entry is not allowed
   */
  public Arm withFinalCosts(double... byState) {
    return new Arm(moves, costs, costs("CT", byState, states(), false), rewards);
  }

  /** Likewise with a reward. */
  public Arm withFinalRewards(double... byState) {
    return new Arm(moves, costs, costs("RT", byState, states(), true), rewards);
  }

  /** Returns the arm's numbers as one array: its rows, its costs, and any final costs. */
  double[] pack() {
    int states = states();
    boolean ending = Arrays.stream(finalCosts).anyMatch(cost -> cost != 0);
    DoubleBuffer numbers = DoubleBuffer.allocate(states * (2 * states + (ending ? 3 : 2)));
    for (int row = 0; row < 2 * states; row++) {
      numbers.put(moves.dense(row));
    }
    return numbers.put(costs[0]).put(costs[1]).put(finalCosts, 0, numbers.remaining()).array();
  }

  /** Returns the arm that gave these numbers. */
  static Arm unpack(double[] numbers, int states, boolean rewards) {
    IntFunction<double[]> line = i -> Arrays.copyOfRange(numbers, i * states, (i + 1) * states);
    return new Arm(
        new SparseRows(2 * states, states, line),
        new double[][] {line.apply(2 * states), line.apply(2 * states + 1)},
        line.apply(2 * states + 2),
        rewards);
  }

  /** Returns about the heap that the arm takes. */
  long bytes() {
    return 300
        + IntStream.range(0, 2 * states())
            .mapToLong(row -> 72 + 12L * moves.chances(row).length)
            .sum();
  }

  /** Returns the number of states. */
  public int states() {
    return costs[0].length;
  }

  /** Returns the probability of each next state. */
  public double[] transitions(int state, boolean served) {
    return moves.dense(2 * state + (served ? 1 : 0));
  }

  /** Returns one slot's cost. */
  public double cost(int state, boolean served) {
    return costs[served ? 1 : 0][state];
  }

  /** Returns the cost of ending an episode in this state; 0 unless one was given. */
  public double finalCost(int state) {
    return finalCosts[state];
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
        && Arrays.equals(finalCosts, arm.finalCosts)
        && moves.equals(arm.moves);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  private static void requireMatrix(String name, double[][] given, int states) {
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

    for (int from = 0; from < states; from++) {
      double total = total(given[from]);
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
    }
  }

  private static double total(double[] row) {
    return Arrays.stream(row).map(Probabilities::withoutResidue).reduce(0, Double::sum);
  }

  /** A row that is already scaled stays as it is, so that an arm survives being written out. */
  private static double[] scaled(double[] row) {
    double total = total(row);
    double divisor = Math.abs(total - 1) < 1e-13 ? 1 : total;
    return Arrays.stream(row)
        .map(chance -> Probabilities.withoutResidue(chance) / divisor)
        .toArray();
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
