package whittle.internal.theory;

import java.util.List;

/**
 * Solves for many right-hand sides by Crout's elimination with partial pivoting, a block of rows at
 * a time. Zeros cost nothing, so a band is fast.
 *
 * <p>Indices that tie only within rounding get their ranks from these bits, and seeded results from
 * those ranks. So each entry's terms must be summed in this order, whatever else is changed.
 */
final class LinearSystem {
  private final double[][] matrix;
  private final double[][] sides;

  /** Less the sum of the products that each entry has yet to lose. */
  private final double[][] owed;

  private final int size;
  private final Rows rows = new Rows();

  private LinearSystem(double[][] matrix, double[][] sides) {
    this.matrix = matrix;
    this.sides = sides;
    this.size = matrix.length;
    this.owed = new double[size][size];
  }

  /** Overwrites the right-hand sides with the solution, and the matrix with its factors. */
  static void solve(double[][] matrix, double[][] sides) {
    LinearSystem system = new LinearSystem(matrix, sides);
    for (int first = 0; first < system.size; first += Rows.BLOCK) {
      int end = Math.min(system.size, first + Rows.BLOCK);
      for (int column = first; column < end; column++) {
        system.pivot(column, end);
      }
      for (int i = first; i < system.size; i++) {
        system.applyBlock(i, first, end);
      }
    }
    system.substituteForwards();
    system.substituteBackwards();
  }

  /** Finishes one column, and the pivot's row as far as the block reaches. */
  private void pivot(int column, int end) {
    int best = column;
    for (int i = column; i < size; i++) {
      matrix[i][column] += owed[i][column];
      best = Math.abs(matrix[i][column]) > Math.abs(matrix[best][column]) ? i : best;
    }
    for (double[][] table : List.of(matrix, owed, sides)) {
      double[] row = table[best];
      table[best] = table[column];
      table[column] = row;
    }
    double[] pivot = matrix[column];
    for (int j = column + 1; j < end; j++) {
      pivot[j] += owed[column][j];
    }
    for (int i = column + 1; i < size; i++) {
      double factor = matrix[i][column] / pivot[column];
      matrix[i][column] = factor;
      for (int j = column + 1; j < end && factor != 0; j++) {
        owed[i][j] -= factor * pivot[j];
      }
    }
  }

  private void applyBlock(int i, int first, int end) {
    subtract(i, first, Math.min(i, end), matrix, owed[i], end);
    for (int j = end; i < end && j < size; j++) {
      matrix[i][j] += owed[i][j];
    }
  }

  private void substituteForwards() {
    for (int first = 0; first < size; first += Rows.BLOCK) {
      for (int i = first + 1; i < size; i++) {
        subtract(i, first, Math.min(i, first + Rows.BLOCK), sides, sides[i], 0);
      }
    }
  }

  private void substituteBackwards() {
    for (int i = size - 1; i >= 0; i--) {
      for (int first = i + 1; first < size; first += Rows.BLOCK) {
        subtract(i, first, Math.min(size, first + Rows.BLOCK), sides, sides[i], 0);
      }
      for (int j = 0; j < sides[i].length; j++) {
        sides[i][j] /= matrix[i][i];
      }
    }
  }

  /** Takes from the target some rows of a table, each times row i's factor for it. */
  private void subtract(int i, int first, int end, double[][] table, double[] target, int from) {
    for (int j = first; j < end; j++) {
      rows.take(matrix[i][j], table[j]);
    }
    rows.subtractFrom(target, from, target.length);
  }
}
