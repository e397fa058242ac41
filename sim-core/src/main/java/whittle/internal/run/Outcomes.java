package whittle.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * Replications taken together. One replication's interval comes from its batch means. That of
 * several comes from the spread between them, which holds however slowly each one mixes.
 */
public record Outcomes(List<Outcome> all) {
  /** Regret comes in bursts, so it must be seen both often and at well separated times. */
  private static final int FEWEST_REGRET_SLOTS = 50;

  private static final int FEWEST_REGRET_BATCHES = 8;

  public Estimate cost() {
    return combine(Outcome::cost);
  }

  /** Returns the gap, unless regret was seen too seldom to resolve it. */
  public Optional<Estimate> gap() {
    boolean resolved =
        all.stream().mapToLong(Outcome::regretSlots).sum() >= FEWEST_REGRET_SLOTS
            && all.stream().mapToLong(Outcome::regretBatches).sum() >= FEWEST_REGRET_BATCHES;
    return resolved ? Optional.of(combine(Outcome::regret)) : Optional.empty();
  }

  /** Among many replications, a few fail the check by chance. */
  public boolean settled() {
    return 4 * all.stream().filter(outcome -> !outcome.settled()).count() <= all.size();
  }

  public long longestWarmup() {
    return all.stream().mapToLong(Outcome::warmup).max().orElseThrow();
  }

  /** Returns a class's mean queue; it has an interval only if there are several replications. */
  public Estimate meanQueue(int userClass) {
    return across(outcome -> outcome.classes().get(userClass).waiting());
  }

  public double dropRate(int userClass) {
    double dropped = across(outcome -> outcome.classes().get(userClass).dropped()).mean();
    return dropped / (dropped + accepted(userClass));
  }

  public double meanDelay(int userClass) {
    double accepted = accepted(userClass);
    return accepted > 0 ? meanQueue(userClass).mean() / accepted : Double.NaN;
  }

  private double accepted(int userClass) {
    return across(outcome -> outcome.classes().get(userClass).accepted()).mean();
  }

  private Estimate combine(Function<Outcome, Estimate> measure) {
    return all.size() == 1
        ? measure.apply(all.get(0))
        : across(outcome -> measure.apply(outcome).mean());
  }

  private Estimate across(ToDoubleFunction<Outcome> measure) {
    return Student.ofSample(all.stream().mapToDouble(measure).toArray());
  }
}
