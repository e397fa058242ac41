package whittle.internal.selection;

/**
 * Guesses where the next cut-off score lies, by Holt's exponential smoothing of the last ones, and
 * from how wrong its guesses have been. A wrong guess costs only time.
 */
final class Bracket {
  /** The weight of the last slot in the running means. */
  private static final double WEIGHT = 0.125;

  /** In mean errors: about four standard deviations. */
  private static final double HALF_WIDTH = 5;

  private double last;
  private double drift;
  private double error;

  double low() {
    return last + drift - HALF_WIDTH * error;
  }

  double high() {
    return last + drift + HALF_WIDTH * error;
  }

  /** Hears of a slot's cut-off. */
  void follow(double cutoff) {
    double surprise = cutoff - (last + drift);
    error += WEIGHT * (Math.abs(surprise) - error);
    drift += WEIGHT * surprise;
    last = cutoff;
    if (!Double.isFinite(high() - low())) {
      drift = 0;
      error = 0;
    }
  }
}
