package whittle.internal.diagnostics;

import java.util.stream.IntStream;
import whittle.internal.series.BatchMeans;

/**
 * Has chance decided the long run, by leaving users in states that they never leave?
 *
 * @param byChance it has, as far as {@link Traps} can tell
 */
public record Absorption(boolean byChance) {
  /** Fewer replications may all be stuck alike by accident. */
  private static final int FEWEST_REPLICATIONS = 8;

  static boolean fails(Diagnosis run) {
    return isSeen(run) && run.measured().size() < FEWEST_REPLICATIONS;
  }

  /** A replication too short to judge has no say: most users are not served in it. */
  static boolean isSeen(Diagnosis run) {
    return IntStream.range(0, run.measured().size())
        .anyMatch(
            i ->
                run.evidence().get(i).absorption().byChance()
                    && run.measured().all().get(i).slots() >= BatchMeans.SHORTEST_SERIES);
  }
}
