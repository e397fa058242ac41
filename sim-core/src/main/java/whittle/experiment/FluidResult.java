package whittle.experiment;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * A path of the fluid limit.
 *
 * @param cost per user: at the fixed point, over one cycle, or else over the path's last quarter
 * @param period 1 at a fixed point, more in a cycle, and empty if the path reached neither
 * @param hittingTime the first slot within epsilon of the relaxed optimum, if any
 * @param convergenceRate the factor by which a small disturbance of the fixed point shrinks per
 *     slot
 * @param trajectory from slot 0
 */
public record FluidResult(
    double cost,
    double bound,
    OptionalInt period,
    OptionalInt hittingTime,
    OptionalDouble convergenceRate,
    List<Point> trajectory) {

  /** One slot's cost per user, and its L1 distance to the relaxed optimum. */
  public record Point(int slot, double cost, double distance) {}

  /** Returns whether the path reached a fixed point. */
  public boolean settled() {
    return period.orElse(0) == 1;
  }
}
