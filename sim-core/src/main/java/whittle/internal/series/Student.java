package whittle.internal.series;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.statistics.distribution.TDistribution;
import whittle.stats.Estimate;

/** Intervals from Student's t law. */
public final class Student {
  private static final Map<Integer, Double> QUANTILES = new ConcurrentHashMap<>();
  private static final double UPPER_QUANTILE = 0.975;
  private static final double ROUNDING_SCALE = 1e5;

  private Student() {}

  /** Returns the estimate of the mean of independent observations. */
  public static Estimate ofSample(double... values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    double mean = sum / values.length;
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return of(mean, Math.sqrt(squares / (values.length - 1) / values.length), values.length - 1);
  }

  /** Returns the 95% interval around a mean. */
  public static Estimate of(double mean, double stderr, int degrees) {
    if (degrees < 1) {
      return Estimate.without(mean);
    }
    double half =
        stderr * QUANTILES.computeIfAbsent(degrees, each -> quantile(each, UPPER_QUANTILE));
    return new Estimate(mean, stderr, mean - half, mean + half);
  }

  /** Rounded, because the library's last bits follow the JVM's own logarithm. */
  public static double quantile(int degrees, double probability) {
    return Math.rint(
            TDistribution.of(degrees).inverseCumulativeProbability(probability) * ROUNDING_SCALE)
        / ROUNDING_SCALE;
  }
}
