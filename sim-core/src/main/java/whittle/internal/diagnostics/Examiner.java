package whittle.internal.diagnostics;

import java.util.OptionalDouble;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.SlotSeries;
import whittle.internal.selection.Occupancy;
import whittle.internal.tail.Tail;
import whittle.internal.warmup.FluidTransient;

/** Gathers the {@link Evidence} of a run's replications. Threads may share one. */
public final class Examiner {
  private final Setup setup;
  private final FluidTransient fluid;
  private final Traps traps;
  private final double rounding;
  private OptionalDouble regretShare = OptionalDouble.empty();

  public Examiner(Setup setup, FluidTransient fluid) {
    this.setup = setup;
    this.fluid = fluid;
    this.traps = new Traps(setup, fluid);
    this.rounding = RegretIdentity.rounding(setup.optimum());
  }

  /**
   * Takes a replication's figures and series, and its users before and after the measured slots.
   */
  public Evidence examine(
      Measurements measured, SlotSeries series, Ledger ledger, Occupancy first, Occupancy last) {
    return new Evidence(
        InitialBias.of(measured, series, fluid),
        RunLength.of(measured, series, fluid),
        EventRate.of(setup, series, last),
        new Absorption(traps.holdUsersByChance(first, last, ledger)),
        new RegretIdentity(RegretIdentity.anyStranded(setup, last), rounding),
        RareRegret.of(measured, series, this::regretShare));
  }

  private synchronized double regretShare() {
    if (regretShare.isEmpty()) {
      regretShare =
          OptionalDouble.of(Tail.cheapRegretShare(setup.population(), setup.discipline()));
    }
    return regretShare.getAsDouble();
  }
}
