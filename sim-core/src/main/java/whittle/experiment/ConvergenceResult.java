package whittle.experiment;

import java.util.List;
import java.util.Optional;
import whittle.stats.Estimate;

/**
 * How one policy approaches its fluid limit as N grows.
 *
 * @param rows by increasing N
 * @param distanceSlope of the steady distance against N on log-log axes; theory gives -0.5
 * @param reason the evidence for the verdict, in words
 */
public record ConvergenceResult(
    List<Row> rows, Optional<Estimate> distanceSlope, Verdict verdict, String reason) {

  /** Whether the simulation converges to the fluid limit. */
  public enum Verdict {
    /** The distances keep falling with N. */
    CONVERGES,
    /** The distances stop falling. */
    DOES_NOT_CONVERGE,
    /** The sizes span too little, or the policy has no fluid limit of its own. */
    UNDECIDED
  }

  /**
   * One population size. Distances are L1, between fractions of all users.
   *
   * @param distance the steady mean distance to the policy's own fluid limit; empty if the fluid
   *     path reaches neither a fixed point nor a cycle
   * @param pathDistance the largest distance to the fluid path during the transient
   * @param hittingTime the first slot within epsilon of the relaxed optimum, among the replications
   *     that got there
   * @param neverArrived the replications that did not
   */
  public record Row(
      long users,
      SimulationResult simulation,
      Optional<Estimate> distance,
      Estimate pathDistance,
      Optional<Estimate> hittingTime,
      int neverArrived) {}
}
