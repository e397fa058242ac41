package whittle.experiment;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import whittle.stats.Estimate;

/**
 * How one policy approaches the bound and its fluid limit in an {@link Episode} as N grows.
 *
 * @param rows by increasing N
 * @param distanceSlope of the mean distance against N on log-log axes; theory gives -0.5
 * @param reason the evidence for the verdict, in words
 * @param law of the gap, if these runs show one
 */
public record EpisodeConvergence(
    List<Row> rows,
    Optional<Estimate> distanceSlope,
    ConvergenceResult.Verdict verdict,
    String reason,
    GapLaw law) {
  /**
   * One population size. Distances are L1, between fractions of all users, and are empty if the
   * policy has no fluid limit.
   *
   * @param distance to the policy's own fluid path, as a mean over the slots
   * @param pathDistance the largest in any slot
   */
  public record Row(
      long users,
      EpisodeResult simulation,
      Optional<Estimate> distance,
      Optional<Estimate> pathDistance) {
    /** Returns the gap as its logarithm. */
    public Gap gap() {
      return Gap.direct(
          users,
          simulation.gap(),
          simulation.bound().warnings().stream()
              .map(text -> String.format(Locale.ROOT, "N = %,d: %s", users, text))
              .toList());
    }
  }
}
