package whittle.internal.run;

import java.util.List;
import whittle.stats.Estimate;

/**
 * One replication's measurements: all that is needed to combine it with others, and no timing.
 *
 * @param regretSlots the measured slots with any regret
 * @param regretBatches the batches with any regret
 */
public record Outcome(
    long warmup,
    long slots,
    Estimate cost,
    Estimate regret,
    long regretSlots,
    int regretBatches,
    boolean settled,
    List<Packets> classes) {

  /** One class's packets, per user and slot. */
  public record Packets(double waiting, double accepted, double dropped) {}
}
