package whittle.internal.diagnostics;

import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.Pooled;
import whittle.internal.measure.SlotSeries;

/**
 * Was regret seen often enough for its mean to be the gap? This is no doubt about the run: if not,
 * the gap is left out.
 *
 * <p>A limit on the slots with regret that were seen would pass just the lucky runs. So the limit
 * is on those that the transform predicts. Failing that, it is on the relative error, which depends
 * on chance much less than the count does.
 *
 * @param fades the regret belongs to the start
 * @param predictedShare of slots with regret, where few had any and the transform can say; or else
 *     NaN
 */
public record RareRegret(boolean fades, double predictedShare) {
  /** Regret comes in bursts, so it must be seen both often and at well separated times. */
  private static final int FEWEST_SLOTS = 30;

  private static final int FEWEST_BATCHES = 8;
  private static final double FEWEST_PREDICTED_SLOTS = 80;
  private static final double LARGEST_RELATIVE_ERROR = 0.15;

  /** With regret in so many slots, the prediction is not needed. */
  private static final double MANY_SLOTS = 400;

  /** Regret in this share of the slots is not rare, and no run is lucky to see it. */
  private static final double COMMON = 0.1;

  static RareRegret of(Measurements measured, SlotSeries series, DoubleSupplier prediction) {
    boolean seldom =
        measured.regretSlots() > 0
            && (double) measured.regretSlots()
                < Math.min(MANY_SLOTS, COMMON * (double) measured.slots());
    return new RareRegret(series.regrets.fades(), seldom ? prediction.getAsDouble() : Double.NaN);
  }

  static boolean isResolved(Diagnosis run) {
    return isPrecise(run)
        && run.measured().sum(Measurements::regretSlots) >= FEWEST_SLOTS
        && run.measured().sum(Measurements::regretBatches) >= FEWEST_BATCHES
        && !run.isUsual(each -> each.rareRegret().fades());
  }

  private static boolean isPrecise(Diagnosis run) {
    Pooled measured = run.measured();
    double seen = measured.sum(Measurements::regretSlots);
    double slots = measured.sum(Measurements::slots);
    if (seen >= COMMON * slots) {
      return true;
    }
    double error =
        measured.errorWithin(Measurements::regret) / measured.estimate(Measurements::regret).mean();
    OptionalDouble share =
        run.evidence().stream()
            .mapToDouble(each -> each.rareRegret().predictedShare())
            .filter(Double::isFinite)
            .findFirst();
    // Regret in long bursts can be predicted to be frequent, and still be too noisy.
    return (share.isPresent() && seen < MANY_SLOTS)
        ? (share.getAsDouble() * slots >= FEWEST_PREDICTED_SLOTS
            && error <= 2 * LARGEST_RELATIVE_ERROR)
        : error <= LARGEST_RELATIVE_ERROR;
  }
}
