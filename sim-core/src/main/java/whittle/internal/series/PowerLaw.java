package whittle.internal.series;

import java.util.List;
import whittle.stats.Estimate;

/** Fits a straight line to estimates on log-log axes. */
public final class PowerLaw {
  private static final int LARGE_SAMPLE = 1_000;

  private PowerLaw() {}

  /**
   * Returns the least-squares slope, with the error that the estimates' own errors give it.
   *
   * @param sizes at least two different ones
   * @param values with positive means
   */
  public static Estimate slope(List<Long> sizes, List<Estimate> values) {
    double[] logs = sizes.stream().mapToDouble(size -> StrictMath.log((double) size)).toArray();
    double centre = Student.ofSample(logs).mean();
    double squares = 0;
    double products = 0;
    double variance = 0;
    for (int i = 0; i < logs.length; i++) {
      double x = logs[i] - centre;
      double error = x * values.get(i).stderr() / values.get(i).mean();
      squares += x * x;
      products += x * StrictMath.log(values.get(i).mean());
      variance += error * error;
    }
    return Student.of(products / squares, Math.sqrt(variance) / squares, LARGE_SAMPLE);
  }
}
