package whittle.internal.diagnostics;

import whittle.internal.measure.Measurements;
import whittle.internal.measure.SlotSeries;
import whittle.internal.warmup.FluidTransient;

/**
 * Is the start forgotten? The fluid path says what is left of it in the measured slots.
 *
 * @param standardErrors the largest bias of any class's mean
 */
public record InitialBias(double standardErrors) {
  /** With a bias of more standard errors, under 91% of intervals would cover. */
  private static final double LARGEST = 0.6;

  static InitialBias of(Measurements measured, SlotSeries series, FluidTransient fluid) {
    return new InitialBias(fluid.bias(measured.warmup(), series::stderr));
  }

  static boolean fails(Diagnosis run) {
    return run.sum(each -> each.bias().standardErrors()) / Math.sqrt(run.measured().size())
        > LARGEST;
  }
}
