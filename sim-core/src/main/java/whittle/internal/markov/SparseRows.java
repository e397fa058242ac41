package whittle.internal.markov;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Rows of probabilities with just their entries above 0. If there is one for each state, they are a
 * chain.
 */
public final class SparseRows implements Transitions {
  private final int states;
  private final double[][] chances;
  private final int[][] targets;
  private final int mostOutcomes;

  /** Takes so many rows, each with an entry for every state. */
  public SparseRows(int rows, int states, IntFunction<double[]> dense) {
    this.states = states;
    chances = new double[rows][];
    targets = new int[rows][];
    int[] all = IntStream.range(0, states).toArray();
    for (int row = 0; row < rows; row++) {
      double[] full = dense.apply(row);
      int[] some = Arrays.stream(all).filter(to -> full[to] > 0).toArray();
      targets[row] = some.length == states ? all : some;
      chances[row] =
          some.length == states ? full : Arrays.stream(some).mapToDouble(to -> full[to]).toArray();
    }
    mostOutcomes = Arrays.stream(targets).mapToInt(row -> row.length).max().orElseThrow();
  }

  /** Returns the chain with this square matrix. */
  public static SparseRows of(double[][] matrix) {
    return new SparseRows(matrix.length, matrix.length, row -> matrix[row]);
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public int mostOutcomes() {
    return mostOutcomes;
  }

  @Override
  public double[] chances(int row) {
    return chances[row];
  }

  @Override
  public void targets(int row, int[] into) {
    System.arraycopy(targets[row], 0, into, 0, targets[row].length);
  }

  /** Returns the states that can follow, in an array that must not be changed. */
  public int[] targets(int row) {
    return targets[row];
  }

  /** Returns a new array with a row's entry for every state. */
  public double[] dense(int row) {
    double[] full = new double[states];
    for (int i = 0; i < targets[row].length; i++) {
      full[targets[row][i]] = chances[row][i];
    }
    return full;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SparseRows rows
        && states == rows.states
        && Arrays.deepEquals(targets, rows.targets)
        && Arrays.deepEquals(chances, rows.chances);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.deepHashCode(targets), Arrays.deepHashCode(chances));
  }
}
