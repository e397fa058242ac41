package whittle.stats;

/**
 * A mean with its standard error and 95% interval. All but the mean are NaN if there was only one
 * observation.
 */
public record Estimate(double mean, double stderr, double low, double high) {
  /** Returns the distance from the mean to either end of the interval. */
  public double halfWidth() {
    return high - mean;
  }
}
