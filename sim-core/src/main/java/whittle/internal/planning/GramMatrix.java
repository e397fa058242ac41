package whittle.internal.planning;

import java.util.Arrays;

/**
 * A weighted sum of products d d', where each d is 0 outside a range. It keeps the upper triangle,
 * as far along each row as the ranges reach, and solves by Cholesky's method within that envelope.
 */
final class GramMatrix {
  /** Keeps each pivot above the rounding of its row. */
  private static final double RELATIVE_RIDGE = 1e-13;

  /** So many products are added in one pass over the matrix, which is bound by memory. */
  private static final int BATCH = 4;

  // Row t has its entries from t to just before ends[t], which never falls with t.
  private final double[][] matrix;
  private final double[][] factors;
  private final int[] ends;

  // The products that wait for their pass, and the range that holds them all.
  private final double[][] waiting;
  private final double[] weights = new double[BATCH];
  private int count;
  private int from;
  private int end;

  private int size;

  GramMatrix(int mostSize) {
    matrix = new double[mostSize][mostSize];
    factors = new double[mostSize][mostSize];
    ends = new int[mostSize];
    waiting = new double[BATCH][mostSize];
  }

  void clear(int newSize) {
    size = newSize;
    for (int row = 0; row < size; row++) {
      Arrays.fill(matrix[row], row, Math.max(row, ends[row]), 0);
      ends[row] = row + 1;
    }
  }

  /** Adds the product of a vector that is taken to be 0 outside this range. */
  void add(double weight, double[] vector, int first, int last) {
    System.arraycopy(vector, first, waiting[count], first, last - first);
    from = count == 0 ? first : Math.min(from, first);
    end = count == 0 ? last : Math.max(end, last);
    weights[count++] = weight;
    if (count == BATCH) {
      flush();
    }
  }

  private void flush() {
    double[] a = waiting[0];
    double[] b = waiting[1];
    double[] c = waiting[2];
    double[] d = waiting[3];
    for (int row = from; row < end; row++) {
      double[] sum = matrix[row];
      double timesA = weights[0] * a[row];
      double timesB = weights[1] * b[row];
      double timesC = weights[2] * c[row];
      double timesD = weights[3] * d[row];
      for (int i = row; i < end; i++) {
        sum[i] += timesA * a[i] + timesB * b[i] + timesC * c[i] + timesD * d[i];
      }
      ends[row] = Math.max(ends[row], end);
    }
    for (double[] used : waiting) {
      Arrays.fill(used, from, end, 0);
    }
    count = 0;
    end = from;
  }

  /** Overwrites a vector with its product by the inverse, after adding these to the diagonal. */
  void solve(double[] ridge, double[] vector) {
    flush();
    for (int row = 0; row < size; row++) {
      System.arraycopy(matrix[row], row, factors[row], row, ends[row] - row);
      factors[row][row] += ridge[row] + RELATIVE_RIDGE * matrix[row][row];
    }
    for (int pivot = 0; pivot < size; pivot++) {
      double[] top = factors[pivot];
      for (int row = pivot + 1; row < ends[pivot]; row++) {
        if (top[row] != 0) {
          double factor = -top[row] / top[pivot];
          addMultiple(factor, top, factors[row], row, ends[pivot]);
          vector[row] += factor * vector[pivot];
        }
      }
    }
    for (int row = size - 1; row >= 0; row--) {
      double sum = vector[row];
      for (int later = row + 1; later < ends[row]; later++) {
        sum -= factors[row][later] * vector[later];
      }
      vector[row] = sum / factors[row][row];
    }
  }

  static void addMultiple(double factor, double[] source, double[] sum, int from, int end) {
    for (int i = from; i < end; i++) {
      sum[i] += factor * source[i];
    }
  }
}
