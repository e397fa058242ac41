package whittle.internal.random;

/** Ratios of large factorials, without the cancellation that subtracting their logarithms has. */
final class Factorials {
  private static final double[] SMALL_CORRECTIONS = new double[64];

  static {
    double logFactorial = 0;
    for (int k = 0; k < SMALL_CORRECTIONS.length; k++) {
      double stirling =
          (k + 0.5) * StrictMath.log(k + 1.0) - (k + 1) + 0.5 * StrictMath.log(2 * Math.PI);
      SMALL_CORRECTIONS[k] = logFactorial - stirling;
      logFactorial += StrictMath.log(k + 1.0);
    }
  }

  private Factorials() {}

  /** Returns ln((n + d)! / n!) - d ln(n + 1), with an error of about |d| ulps of 1. */
  static double logRatio(double n, double d) {
    return (n + d + 0.5) * StrictMath.log1p(d / (n + 1)) - d + correction(n + d) - correction(n);
  }

  /** Returns ln k! less Stirling's approximation of it, taken at k + 1. */
  private static double correction(double k) {
    if (k < SMALL_CORRECTIONS.length) {
      return SMALL_CORRECTIONS[(int) k];
    }
    double square = (k + 1) * (k + 1);
    return (1.0 / 12 - (1.0 / 360 - 1.0 / 1260 / square) / square) / (k + 1);
  }
}
