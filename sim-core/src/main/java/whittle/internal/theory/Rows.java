package whittle.internal.theory;

import whittle.internal.threads.Cancellation;

/**
 * The one loop in which dense algebra spends its time. Its bits do not depend on the vector width.
 */
final class Rows {
  /** So many rows are applied together, while they stay in the cache. */
  static final int BLOCK = 32;

  /** Smaller factors would only make subnormal numbers, which are slow. */
  private static final double NEGLIGIBLE = 1e-140;

  private final double[][] sources = new double[BLOCK + 3][];
  private final double[] factors = new double[BLOCK + 3];
  private int count;

  /** Notes a multiple of a row that is to be subtracted; at most a block of them at a time. */
  void take(double factor, double[] source) {
    sources[count] = source;
    factors[count] = factor;
    count += Math.abs(factor) > NEGLIGIBLE ? 1 : 0;
  }

  /** Subtracts what has been noted from a range of the target, and forgets it. */
  void subtractFrom(double[] target, int from, int to) {
    Cancellation.check();

    for (; count % 4 != 0; count++) {
      sources[count] = sources[0];
      factors[count] = 0;
    }
    for (int i = 0; i < count; i += 4) {
      subtractFour(target, i, from, to);
    }
    count = 0;
  }

  private void subtractFour(double[] target, int first, int from, int to) {
    double[] a = sources[first];
    double[] b = sources[first + 1];
    double[] c = sources[first + 2];
    double[] d = sources[first + 3];
    double p = factors[first];
    double q = factors[first + 1];
    double r = factors[first + 2];
    double s = factors[first + 3];
    for (int i = from; i < to; i++) {
      target[i] = target[i] - p * a[i] - q * b[i] - r * c[i] - s * d[i];
    }
  }

  /** Multiplies a row, drops its negligible entries, and returns its largest magnitude. */
  static double scale(double[] row, double factor) {
    double largest = 0;
    for (int i = 0; i < row.length; i++) {
      double size = Math.abs(row[i] * factor);
      row[i] = size > NEGLIGIBLE ? row[i] * factor : 0;
      largest = size > largest ? size : largest;
    }
    return largest;
  }
}
