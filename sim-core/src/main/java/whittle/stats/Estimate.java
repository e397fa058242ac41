package whittle.stats;

/**
 * A mean with its standard error and 95% interval. All but the mean are NaN if there was only one
 * observation, or if no interval would be honest.
 */
public record Estimate(double mean, double stderr, double low, double high) {
  /** Returns the distance from the mean to the upper end of the interval. */
  public double halfWidth() {
    return high - mean;
  }

  /** Returns whether there is an interval. */
  public boolean hasInterval() {
    return !Double.isNaN(high);
  }

  /** Returns a mean with no interval. */
  public static Estimate without(double mean) {
    return new Estimate(mean, Double.NaN, Double.NaN, Double.NaN);
  }
}
