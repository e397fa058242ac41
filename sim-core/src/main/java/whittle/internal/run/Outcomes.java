package whittle.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import whittle.internal.diagnostics.Diagnosis;
import whittle.internal.measure.ClassEstimates;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.Pooled;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/** What replications report together: their estimates, less those that the checks withhold. */
public final class Outcomes {
  /** With so many degrees of freedom, Student's law is the normal one. */
  private static final int MANY_DEGREES = 1_000;

  private final List<Outcome> all;
  private final Pooled pooled;
  private final Diagnosis diagnosis;

  public Outcomes(List<Outcome> all, double bound) {
    this.all = all;
    pooled = new Pooled(all.stream().map(Outcome::measured).toList());
    diagnosis = new Diagnosis(pooled, all.stream().map(Outcome::evidence).toList(), bound);
  }

  public List<Outcome> all() {
    return all;
  }

  public Pooled pooled() {
    return pooled;
  }

  public Diagnosis diagnosis() {
    return diagnosis;
  }

  public double bound() {
    return diagnosis.bound();
  }

  public boolean settled() {
    return diagnosis.failed().isEmpty();
  }

  public Estimate cost() {
    return estimate(Measurements::cost);
  }

  /** Returns the gap, unless regret was seen too seldom to resolve it. */
  public Optional<Estimate> gap() {
    if (diagnosis.gapByDifference()) {
      Estimate cost = cost();
      return Optional.of(
          new Estimate(
              cost.mean() - bound(), cost.stderr(), cost.low() - bound(), cost.high() - bound()));
    }
    return diagnosis.resolvesRegret()
        ? Optional.of(estimate(Measurements::regret))
        : Optional.empty();
  }

  public ClassEstimates estimates(int userClass) {
    return ClassEstimates.of(pooled, userClass, !diagnosis.allowsNoInterval());
  }

  public long longestWarmup() {
    return pooled.all().stream().mapToLong(Measurements::warmup).max().orElseThrow();
  }

  /** Returns the independent costs that the interval rests on: of replications, or of batches. */
  public List<Double> costSamples() {
    if (diagnosis.allowsNoInterval()) {
      return List.of();
    }
    return pooled.size() == 1
        ? pooled.all().get(0).costBatches()
        : pooled.all().stream().map(each -> each.cost().mean()).toList();
  }

  /**
   * A few replications can agree by accident, so their own batch means must support the claim too.
   */
  double honestHalfWidth() {
    return Math.max(
        cost().halfWidth(),
        Student.of(0, pooled.errorWithin(Measurements::cost), MANY_DEGREES).halfWidth());
  }

  private Estimate estimate(Function<Measurements, Estimate> measure) {
    Estimate estimate = pooled.estimate(measure);
    return diagnosis.allowsNoInterval() ? Estimate.without(estimate.mean()) : estimate;
  }
}
