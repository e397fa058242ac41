package whittle.internal.run;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import whittle.experiment.Doubt;
import whittle.internal.run.Outcome.Signs;
import whittle.internal.series.BatchMeans;
import whittle.internal.series.Student;
import whittle.stats.Estimate;

/**
 * Replications taken together, and judged. One replication's interval comes from its batch means,
 * and that of several from the spread between them. They share a start, so their agreement shows
 * nothing: each must be steady itself, or have had a warm-up that the fluid limit vouches for.
 */
public record Outcomes(List<Outcome> all, double bound) {
  /** Regret comes in bursts, so it must be seen both often and at well separated times. */
  private static final int FEWEST_REGRET_SLOTS = 30;

  private static final int FEWEST_REGRET_BATCHES = 8;

  /**
   * A limit on the slots with regret that were seen would pass just the lucky runs. So the limit is
   * on those that were due, by the transform. Failing that, it is on the relative error, which
   * depends on luck much less than the count does.
   */
  private static final double FEWEST_SLOTS_DUE = 80;

  private static final double LARGEST_RELATIVE_ERROR = 0.15;

  /** Regret in this share of the slots is not rare, and no run is lucky to see it. */
  private static final double COMMON_REGRET = 0.1;

  /** With a bias of more standard errors, under 91% of intervals would cover. */
  private static final double LARGEST_BIAS = 0.6;

  /** About twenty separate events. */
  private static final double LEAST_LIVELINESS = 0.3;

  /** Fewer runs may all be stuck alike by luck. */
  private static final int FEWEST_RUNS_IF_STUCK = 8;

  private static final double LARGEST_DISAGREEMENT = 6;

  public Estimate cost() {
    return combine(Outcome::cost);
  }

  /** Returns the gap, unless regret was seen too seldom to resolve it. */
  public Optional<Estimate> gap() {
    if (gapByDifference()) {
      Estimate cost = cost();
      return Optional.of(
          new Estimate(
              cost.mean() - bound, cost.stderr(), cost.low() - bound, cost.high() - bound));
    }
    Estimate regret = combine(Outcome::regret);
    double slots = sum(Outcome::regretSlots);
    double error = pooledError(Outcome::regret) / regret.mean();
    OptionalDouble share =
        all.stream()
            .mapToDouble(outcome -> outcome.signs().regretShare())
            .filter(Double::isFinite)
            .findFirst();
    // Regret in long bursts can be due often and still be too noisy.
    boolean precise =
        slots >= COMMON_REGRET * sum(Outcome::slots)
            || ((share.isPresent() && slots < 5 * FEWEST_SLOTS_DUE)
                ? (share.getAsDouble() * sum(Outcome::slots) >= FEWEST_SLOTS_DUE
                    && error <= 2 * LARGEST_RELATIVE_ERROR)
                : error <= LARGEST_RELATIVE_ERROR);
    boolean resolved =
        precise
            && slots >= FEWEST_REGRET_SLOTS
            && sum(Outcome::regretBatches) >= FEWEST_REGRET_BATCHES
            && !isUsual(Signs::regretFades);
    return resolved ? Optional.of(regret) : Optional.empty();
  }

  /**
   * Returns whether a replication saw regret so seldom that luck could decide if it is resolved.
   */
  static boolean mayBeLuck(long regretSlots, long slots) {
    return regretSlots > 0
        && (double) regretSlots < Math.min(5 * FEWEST_SLOTS_DUE, COMMON_REGRET * (double) slots);
  }

  /** Returns whether the regret identity does not hold, for another reason than a transient. */
  public boolean gapByDifference() {
    return all.stream().anyMatch(outcome -> outcome.signs().stranded())
        || (doubts().equals(List.of(Doubt.DISAGREEMENT)) && cost().mean() > bound);
  }

  public List<Doubt> doubts() {
    Set<Doubt> doubts = EnumSet.noneOf(Doubt.class);
    if (sum(outcome -> outcome.signs().bias()) / Math.sqrt(all.size()) > LARGEST_BIAS) {
      doubts.add(Doubt.TRANSIENT);
    }
    if (isUsual(signs -> !signs.steady() && !(signs.vouched() && all.size() > 1))) {
      doubts.add(Doubt.TOO_SHORT);
    }
    if (hasFewEvents()) {
      doubts.add(Doubt.FEW_EVENTS);
    }
    if (isStuck() && all.size() < FEWEST_RUNS_IF_STUCK) {
      doubts.add(Doubt.STUCK);
    }
    if (disagrees()) {
      doubts.add(Doubt.DISAGREEMENT);
    }
    return List.copyOf(doubts);
  }

  public boolean settled() {
    return doubts().isEmpty();
  }

  /** Returns whether an interval would rest on no events, or on one run that chance has frozen. */
  public boolean allowsNoInterval() {
    return hasFewEvents() || (isStuck() && all.size() == 1);
  }

  private boolean hasFewEvents() {
    return sum(outcome -> outcome.signs().liveliness()) < LEAST_LIVELINESS
        && all.get(0).slots() > 1;
  }

  /** A run too short to judge has no say: most users are not served in it. */
  private boolean isStuck() {
    return all.stream()
        .anyMatch(
            outcome -> outcome.signs().stuck() && outcome.slots() >= BatchMeans.SHORTEST_SERIES);
  }

  private boolean disagrees() {
    double difference =
        across(outcome -> outcome.cost().mean() - outcome.regret().mean()).mean() - bound;
    double error = error(Outcome::cost) + error(Outcome::regret);
    return all.stream().noneMatch(outcome -> outcome.signs().stranded())
        && Math.abs(difference) > LARGEST_DISAGREEMENT * error + all.get(0).signs().rounding();
  }

  /** Among many replications, a few fail a check by chance. */
  private boolean isUsual(Predicate<Signs> sign) {
    return 4 * all.stream().map(Outcome::signs).filter(sign).count() > all.size();
  }

  /** A few replications can agree by luck, so their own batch means must support the claim too. */
  double honestHalfWidth() {
    return Math.max(
        cost().halfWidth(), Student.of(0, pooledError(Outcome::cost), 1_000).halfWidth());
  }

  public long longestWarmup() {
    return all.stream().mapToLong(Outcome::warmup).max().orElseThrow();
  }

  /** Returns the mean of one of a class's averages. */
  double average(int userClass, ToDoubleFunction<Outcome.Averages> measure) {
    return across(outcome -> measure.applyAsDouble(outcome.classes().get(userClass))).mean();
  }

  /** Returns the independent costs that the interval rests on: of replications, or of batches. */
  List<Double> costSamples() {
    return allowsNoInterval()
        ? List.of()
        : all.size() == 1
            ? all.get(0).costBatches()
            : all.stream().map(outcome -> outcome.cost().mean()).toList();
  }

  private double error(Function<Outcome, Estimate> measure) {
    return all.size() == 1
        ? pooledError(measure)
        : Math.max(pooledError(measure), across(outcome -> measure.apply(outcome).mean()).stderr());
  }

  private double pooledError(Function<Outcome, Estimate> measure) {
    return Math.sqrt(
            sum(outcome -> measure.apply(outcome).stderr() * measure.apply(outcome).stderr()))
        / all.size();
  }

  private double sum(ToDoubleFunction<Outcome> measure) {
    return all.stream().mapToDouble(measure).reduce(0, Double::sum);
  }

  private Estimate combine(Function<Outcome, Estimate> measure) {
    Estimate estimate =
        all.size() == 1
            ? measure.apply(all.get(0))
            : across(outcome -> measure.apply(outcome).mean());
    return allowsNoInterval() ? Estimate.without(estimate.mean()) : estimate;
  }

  private Estimate across(ToDoubleFunction<Outcome> measure) {
    return Student.ofSample(all.stream().mapToDouble(measure).toArray());
  }
}
