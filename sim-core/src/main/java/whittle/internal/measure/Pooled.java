package whittle.internal.measure;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * Replications' measurements taken together. One replication's interval comes from its batch means,
 * and that of several from the spread between them.
 */
public record Pooled(List<Measurements> all) {
  public int size() {
    return all.size();
  }

  public Estimate estimate(Function<Measurements, Estimate> measure) {
    return size() == 1 ? measure.apply(all.get(0)) : across(each -> measure.apply(each).mean());
  }

  /** Returns the mean, with an interval from the spread between replications. */
  public Estimate across(ToDoubleFunction<Measurements> measure) {
    return Student.ofSample(all.stream().mapToDouble(measure).toArray());
  }

  /** Returns the standard error of the mean by the replications' own batch means. */
  public double errorWithin(Function<Measurements, Estimate> measure) {
    return Math.sqrt(sum(each -> measure.apply(each).stderr() * measure.apply(each).stderr()))
        / size();
  }

  public double sum(ToDoubleFunction<Measurements> measure) {
    return all.stream().mapToDouble(measure).reduce(0, Double::sum);
  }

  /** Returns the mean of one of a class's averages. */
  public double average(int userClass, ToDoubleFunction<Measurements.Averages> measure) {
    return across(each -> measure.applyAsDouble(each.classes().get(userClass))).mean();
  }
}
