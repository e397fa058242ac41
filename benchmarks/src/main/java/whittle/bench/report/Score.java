package whittle.bench.report;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * One case's measurement. Forks differ more than the iterations within one, so errors come from
 * them.
 *
 * @param forks each fork's mean time per call, in microseconds
 * @param bytes allocated per call, JMH's own included; NaN if not measured
 * @param percentiles of the time per call, by percent: the median over forks, in sampling mode only
 */
record Score(List<Double> forks, double bytes, Map<String, Double> percentiles) {
  double micros() {
    return times(1).mean();
  }

  /** Returns the time, scaled, with its 95% interval; a single fork has none. */
  Estimate times(double factor) {
    return Student.ofSample(forks.stream().mapToDouble(micros -> factor * micros).toArray());
  }

  /**
   * Returns this time over another. The forks of a round ran close together, so they are paired.
   */
  Estimate over(Score other, double scale) {
    Estimate log =
        Student.ofSample(
            IntStream.range(0, Math.min(forks.size(), other.forks.size()))
                .mapToDouble(i -> Math.log(scale * forks.get(i) / other.forks.get(i)))
                .toArray());
    return new Estimate(
        Math.exp(log.mean()), Double.NaN, Math.exp(log.low()), Math.exp(log.high()));
  }
}
