package whittle.internal.measure;

import java.util.List;
import java.util.function.ToDoubleFunction;
import whittle.internal.series.Student;

/** One class's sums over a batch of slots, or over a replication. */
record ClassTotals(double userSlots, double waiting, double packets, double dropped) {
  static final ClassTotals NONE = new ClassTotals(0, 0, 0, 0);

  ClassTotals minus(ClassTotals earlier) {
    return new ClassTotals(
        userSlots - earlier.userSlots,
        waiting - earlier.waiting,
        packets - earlier.packets,
        dropped - earlier.dropped);
  }

  /**
   * Returns the errors of the figures that these independent samples give together.
   *
   * @param uncounted the packets by which the samples differ from those that the delay is over
   */
  static Measurements.Errors errors(List<ClassTotals> samples, double uncounted) {
    double packets = sum(samples, ClassTotals::packets);
    double delay = sum(samples, ClassTotals::waiting) / packets;
    return new Measurements.Errors(
        ratioError(samples, ClassTotals::waiting, ClassTotals::userSlots),
        Math.hypot(
            ratioError(samples, ClassTotals::waiting, ClassTotals::packets),
            delay * uncounted / packets),
        ratioError(samples, ClassTotals::dropped, each -> each.packets + each.dropped),
        samples.size(),
        (int) samples.stream().filter(each -> each.dropped > 0).count());
  }

  /** Returns the standard error of a ratio of sums, by the delta method. */
  private static double ratioError(
      List<ClassTotals> samples,
      ToDoubleFunction<ClassTotals> top,
      ToDoubleFunction<ClassTotals> bottom) {
    double below = sum(samples, bottom);
    double ratio = sum(samples, top) / below;
    double[] residuals =
        samples.stream()
            .mapToDouble(each -> top.applyAsDouble(each) - ratio * bottom.applyAsDouble(each))
            .toArray();
    return Student.ofSample(residuals).stderr() * samples.size() / below;
  }

  private static double sum(List<ClassTotals> samples, ToDoubleFunction<ClassTotals> measure) {
    return samples.stream().mapToDouble(measure).reduce(0, Double::sum);
  }
}
