package whittle.experiment;

import java.util.List;
import java.util.Optional;
import whittle.stats.Estimate;

/**
 * What a simulation measured.
 *
 * @param engine the one used
 * @param kernel the one used; the counts engine is scalar
 * @param slots the measured slots of each replication
 * @param warmup the longest warm-up of any replication
 * @param bound the relaxed bound on the cost per user
 * @param cost the long-run average per user
 * @param gap cost less bound, by the regret identity; empty if regret was seen too seldom to
 *     resolve it, which does not mean that it is zero
 * @param settled false if the series still drifted or was too short, so intervals may be too narrow
 * @param seconds the time that the measured slots took
 */
public record SimulationResult(
    EngineType engine,
    KernelType kernel,
    long slots,
    long warmup,
    double bound,
    Estimate cost,
    Optional<Estimate> gap,
    boolean settled,
    List<ClassResult> classes,
    double seconds) {

  /**
   * One class's long-run averages.
   *
   * @param dropRate dropped over offered packets; NaN if none was offered
   * @param meanDelay in slots, by Little's law; NaN if no packet was accepted
   * @param delays present if {@link Simulation.Builder#delays} asked for them
   */
  public record ClassResult(
      long users, double meanQueue, double dropRate, double meanDelay, Optional<Delays> delays) {}

  /**
   * The delays, in slots, of the packets that a sample of users sent while being measured. A packet
   * sent in the slot after its arrival has delay 1. If none was sent, the figures are NaN.
   *
   * @param users the users followed in each replication
   * @param packets the packets that they sent
   * @param waiting their packets still queued at the end, which the figures leave out
   * @param oldestWaiting the least delay that the oldest of those can have
   */
  public record Delays(
      int users,
      long packets,
      double mean,
      double p50,
      double p95,
      double p99,
      double p999,
      double max,
      long waiting,
      long oldestWaiting) {}
}
