package whittle.internal.markov;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;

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
    int[] all = new int[states];
    Arrays.setAll(all, to -> to);
    int[] some = new int[states];
    int most = 0;
    for (int row = 0; row < rows; row++) {
      double[] full = dense.apply(row);
      int count = 0;
      for (int to = 0; to < states; to++) {
        some[count] = to;
        count += full[to] > 0 ? 1 : 0;
      }
      targets[row] = count == states ? all : Arrays.copyOf(some, count);
      chances[row] = count == states ? full : new double[count];
      for (int i = 0; i < count && count < states; i++) {
        chances[row][i] = full[some[i]];
      }
      most = Math.max(most, count);
    }
    mostOutcomes = most;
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
