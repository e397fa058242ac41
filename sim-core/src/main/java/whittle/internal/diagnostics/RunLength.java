package whittle.internal.diagnostics;

import whittle.internal.measure.Measurements;
import whittle.internal.measure.SlotSeries;
import whittle.internal.series.BatchMeans;
import whittle.internal.warmup.FluidTransient;

/**
 * Is the run long against its correlation time? Replications share a start, so their agreement
 * shows nothing: each must be steady itself, or have had a warm-up that was long enough.
 *
 * @param steady no series drifts, and no chain mixes too slowly for the run
 * @param relaxedInWarmup it is not steady, but the fluid limit shows that its warm-up was long
 *     against the correlation time
 */
public record RunLength(boolean steady, boolean relaxedInWarmup) {
  static boolean looksSteady(SlotSeries series) {
    return series.costs.isSteady()
        && !series.regrets.wanders()
        && !series.anyClass(BatchMeans::wanders);
  }

  static RunLength of(Measurements measured, SlotSeries series, FluidTransient fluid) {
    boolean steady = looksSteady(series) && !fluid.hasModeSlowerThan(measured.slots());
    return new RunLength(
        steady,
        !steady
            && measured.slots() >= BatchMeans.SHORTEST_SERIES
            && fluid.relaxesWithin(measured.warmup(), k -> measured.classes().get(k).waiting()));
  }

  static boolean fails(Diagnosis run) {
    boolean several = run.measured().size() > 1;
    return run.isUsual(
        each -> !each.length().steady() && !(each.length().relaxedInWarmup() && several));
  }
}
