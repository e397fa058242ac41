package whittle.internal.run;

import java.util.List;
import java.util.Optional;
import whittle.internal.measure.DelayGroups;

/**
 * A finished run. Its plan has the slots that were in fact measured. The users of a roster are one
 * class here, and each has its own figures too.
 */
public record Run(
    Plan plan,
    Outcomes outcomes,
    List<DelayGroups> delays,
    boolean usedVectors,
    double seconds,
    Optional<UserFigures> users) {
  /** Returns whether the precision that was asked for, if any, was reached by a settled run. */
  public boolean metPrecision() {
    return plan.options().precision().stream()
        .allMatch(wanted -> outcomes.honestHalfWidth() <= wanted && outcomes.settled());
  }
}
