package whittle.internal.measure;

import java.util.List;
import whittle.stats.Estimate;

/**
 * One replication's measurements: all that is needed to combine it with others, and no timing.
 *
 * @param regretSlots the measured slots with any regret
 * @param regretBatches the batches with any regret
 * @param costBatches the cost's batch means, in a lone replication; a study does not keep them
 */
public record Measurements(
    long warmup,
    long slots,
    Estimate cost,
    Estimate regret,
    long regretSlots,
    int regretBatches,
    List<Averages> classes,
    List<Double> costBatches) {
  /**
   * One class, per user and slot.
   *
   * @param waiting the cost before the class's weight: for a queue, its packets
   * @param wasted served slots in which nothing was sent
   * @param folded the part of the drops that is known and not sampled: batches beyond the buffer
   * @param drops the packets that were seen to be dropped, in all
   */
  public record Averages(
      double waiting,
      double accepted,
      double dropped,
      double served,
      double wasted,
      double folded,
      double drops,
      Errors errors) {}

  /**
   * The standard errors of a class's figures, from batches of slots or from replications.
   *
   * @param samples the batches or replications
   * @param dropping how many of them dropped a packet
   */
  public record Errors(double waiting, double delay, double dropRate, int samples, int dropping) {
    static final Errors NONE = new Errors(Double.NaN, Double.NaN, Double.NaN, 0, 0);
  }
}
