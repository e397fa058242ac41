package whittle.internal.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.Pooled;

/**
 * Replications judged together.
 *
 * @param evidence of each, in the order of the measurements
 */
public record Diagnosis(Pooled measured, List<Evidence> evidence, double bound) {
  /** Among many replications a few fail a test by chance, but not one in so many. */
  private static final int USUAL = 4;

  public List<Check> failed() {
    return Arrays.stream(Check.values()).filter(check -> check.fails(this)).toList();
  }

  /** Returns whether an interval would rest on no events, or on one run that chance has frozen. */
  public boolean allowsNoInterval() {
    return EventRate.fails(this) || (Absorption.isSeen(this) && measured.size() == 1);
  }

  /** Returns whether the regret identity does not hold, for another reason than a transient. */
  public boolean gapByDifference() {
    return RegretIdentity.isVoid(this)
        || (failed().equals(List.of(Check.DISAGREEMENT))
            && measured.estimate(Measurements::cost).mean() > bound);
  }

  /** Returns whether regret was seen often enough for its mean to be reported. */
  public boolean resolvesRegret() {
    return RareRegret.isResolved(this);
  }

  boolean isUsual(Predicate<Evidence> finding) {
    return USUAL * evidence.stream().filter(finding).count() > evidence.size();
  }

  double sum(ToDoubleFunction<Evidence> finding) {
    return evidence.stream().mapToDouble(finding).reduce(0, Double::sum);
  }
}
