package whittle.bench.report;

import whittle.stats.Estimate;

/**
 * One case's measurement.
 *
 * @param micros the time per call
 * @param error the half-width of JMH's 99.9% interval; NaN with too few iterations
 * @param bytes allocated per call, JMH's own included; NaN if not measured
 */
record Score(double micros, double error, double bytes) {
  static Estimate interval(double mean, double halfWidth) {
    return new Estimate(mean, Double.NaN, mean - halfWidth, mean + halfWidth);
  }

  Estimate times(double factor) {
    return interval(factor * micros, factor * error);
  }
}
