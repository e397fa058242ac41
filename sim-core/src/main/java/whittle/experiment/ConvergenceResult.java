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
    List<Row> rows, Optional<Estimate> distanceSlope, Verdict verdict, String reason, GapLaw law) {
  /** Creates a result with no law for the gap. */
  public ConvergenceResult(
      List<Row> rows, Optional<Estimate> distanceSlope, Verdict verdict, String reason) {
    this(
        rows,
        distanceSlope,
        verdict,
        reason,
        GapLaw.of(GapLaw.Kind.UNKNOWN, "it was not looked for"));
  }

  /** Whether the simulation converges to the fluid limit. */
  public enum Verdict {
    /** The distances keep falling with N. */
    CONVERGES,
    /** The distances stop falling. */
    DOES_NOT_CONVERGE,
    /** The sizes span too little, the runs have not settled, or there is no fluid limit. */
    UNDECIDED
  }

  /**
   * One population size. Distances are L1, between fractions of all users.
   *
   * @param distance the steady mean distance to the policy's own fluid limit; empty if the fluid
   *     path reaches neither a fixed point nor a cycle
   * @param pathDistance the largest distance to the fluid path during the transient; NaN if the
   *     policy has none
   * @param hittingTime the first slot within epsilon of the relaxed optimum, among the replications
   *     that got there
   * @param neverArrived the replications that did not
   * @param gap the simulation's gap, or where that is unresolved, one by another method
   */
  public record Row(
      long users,
      SimulationResult simulation,
      Optional<Estimate> distance,
      Estimate pathDistance,
      Optional<Estimate> hittingTime,
      int neverArrived,
      Gap gap) {
    /** Creates a row with the simulation's own gap. */
    public Row(
        long users,
        SimulationResult simulation,
        Optional<Estimate> distance,
        Estimate pathDistance,
        Optional<Estimate> hittingTime,
        int neverArrived) {
      this(
          users,
          simulation,
          distance,
          pathDistance,
          hittingTime,
          neverArrived,
          Gap.direct(users, simulation));
    }
  }
}
