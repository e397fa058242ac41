package whittle.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import whittle.internal.engine.roster.UserConstants;
import whittle.internal.measure.DelayGroups;
import whittle.internal.measure.Measurements;
import whittle.internal.measure.UserSums;

/**
 * What a run measured of each user of a roster.
 *
 * @param followed the users whose packets were followed, in order
 * @param delays of each of those
 */
public record UserFigures(
    UserConstants constants, UserSums sums, int[] followed, List<DelayGroups> delays) {
  public Measurements.Averages averages(int user) {
    return sums.averages(user, constants.folded(user));
  }

  public Optional<DelayGroups> delaysOf(int user) {
    int place = Arrays.binarySearch(followed, user);
    return place < 0 ? Optional.empty() : Optional.of(delays.get(place));
  }
}
