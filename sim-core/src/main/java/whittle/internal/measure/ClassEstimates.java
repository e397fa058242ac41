package whittle.internal.measure;

import java.util.List;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * One class's figures with their 95% intervals. Drops and waits may be rare, and then the truth is
 * more often above the estimate than below it, so their intervals are taken on a logarithmic scale.
 *
 * @param waiting the cost before the class's weight: for a queue, its packets
 */
public record ClassEstimates(Estimate waiting, Estimate delay, Estimate dropRate) {
  /** Fewer drops can be spread evenly by luck, so their error is at least that of Poisson's law. */
  private static final double FEW_DROPS = 1_000;

  /** One burst of drops says as much about the next one's size as two degrees of freedom do. */
  private static final int LEAST_DEGREES = 2;

  public static ClassEstimates of(Pooled runs, int userClass, boolean withIntervals) {
    List<Measurements.Averages> all =
        runs.all().stream().map(each -> each.classes().get(userClass)).toList();
    return of(
        runs.average(userClass, Measurements.Averages::waiting),
        runs.average(userClass, Measurements.Averages::accepted),
        runs.average(userClass, Measurements.Averages::dropped),
        runs.average(userClass, Measurements.Averages::folded),
        all.size() * runs.average(userClass, Measurements.Averages::drops),
        !withIntervals
            ? Measurements.Errors.NONE
            : all.size() == 1 ? all.get(0).errors() : between(all));
  }

  /** Returns the figures of averages that have their own errors. */
  public static ClassEstimates of(Measurements.Averages one, boolean withIntervals) {
    return of(
        one.waiting(),
        one.accepted(),
        one.dropped(),
        one.folded(),
        one.drops(),
        withIntervals ? one.errors() : Measurements.Errors.NONE);
  }

  private static ClassEstimates of(
      double waiting,
      double accepted,
      double dropped,
      double folded,
      double drops,
      Measurements.Errors errors) {
    // Packets that arrive in the last slot have not waited yet, but no delay is below 1.
    double delay = accepted > 0 ? Math.max(1, waiting / accepted) : Double.NaN;
    double dropRate = dropped / (dropped + accepted);
    if (errors.samples() < 2) {
      return new ClassEstimates(
          Estimate.without(waiting), Estimate.without(delay), Estimate.without(dropRate));
    }

    int degrees = errors.samples() - 1;
    Estimate plain = Student.of(waiting, errors.waiting(), degrees);
    return new ClassEstimates(
        accepted > 0
            ? new Estimate(waiting, plain.stderr(), Math.max(0, plain.low()), plain.high())
            : plain,
        Double.isNaN(delay)
            ? Estimate.without(delay)
            : errors.delay() > 0 || errors.waiting() == 0
                ? delay(delay, errors.delay(), degrees)
                : unseen(1, delay),
        dropRate(drops, dropRate, folded / (dropped + accepted), errors));
  }

  /**
   * Packets that are queued at the run's ends can pass for waits, so the lower end is the plain
   * one.
   */
  private static Estimate delay(double mean, double stderr, int degrees) {
    return new Estimate(
        mean,
        stderr,
        Math.max(1, Student.of(mean, stderr, degrees).low()),
        above(1, mean, stderr, degrees).high());
  }

  private static Measurements.Errors between(List<Measurements.Averages> all) {
    return ClassTotals.errors(
        all.stream()
            .map(
                each ->
                    new ClassTotals(
                        1, each.waiting(), each.accepted(), each.dropped() - each.folded()))
            .toList(),
        0);
  }

  private static Estimate dropRate(
      double drops, double rate, double known, Measurements.Errors errors) {
    if (Double.isNaN(drops) || Double.isNaN(rate)) {
      return Estimate.without(rate);
    }
    if (drops == 0) {
      return unseen(0, rate);
    }
    Estimate estimate =
        above(
            known,
            rate,
            Math.max(errors.dropRate(), drops < FEW_DROPS ? (rate - known) / Math.sqrt(drops) : 0),
            Math.min(errors.samples() - 1, Math.max(LEAST_DEGREES, errors.dropping())));
    return new Estimate(rate, estimate.stderr(), estimate.low(), Math.min(1, estimate.high()));
  }

  /** With no event seen, nothing bounds how large the first one would be. */
  private static Estimate unseen(double floor, double value) {
    return new Estimate(value, Double.NaN, floor, Double.NaN);
  }

  /** Returns the interval of a mean that cannot lie below a floor. */
  private static Estimate above(double floor, double mean, double stderr, int degrees) {
    double excess = mean - floor;
    Estimate plain = Student.of(mean, stderr, degrees);
    if (!(excess > 0)) {
      return new Estimate(mean, stderr, mean, plain.high());
    }
    double factor =
        StrictMath.exp(
            Student.of(0, Math.min(1, stderr / excess), Math.max(LEAST_DEGREES, degrees)).high());
    return new Estimate(
        mean,
        stderr,
        stderr > excess || degrees < LEAST_DEGREES
            ? Math.max(floor, plain.low())
            : floor + excess / factor,
        Math.max(plain.high(), floor + excess * factor));
  }
}
