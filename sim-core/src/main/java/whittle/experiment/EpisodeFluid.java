package whittle.experiment;

import java.util.ArrayList;
import java.util.List;

/**
 * A policy's fluid limit through an {@link Episode}.
 *
 * @param cost the discounted total per user
 * @param trajectory each slot's cost with no discount, and its L1 distance to the bound's plan
 * @param finalCost of the state after the last slot, with no discount
 * @param magnification how many times larger tiny disturbances grow along the path than if they
 *     only added up; about 1 or less if it is stable
 */
public record EpisodeFluid(
    double cost,
    EpisodeBound bound,
    List<FluidResult.Point> trajectory,
    double finalCost,
    double magnification) {
  /** Beyond this, rounding reaches the sixth digit. */
  private static final double MOST_MAGNIFICATION = 1e4;

  /** Returns whether the path is the limit's, and not one that rounding has led astray. */
  public boolean isReliable() {
    return magnification <= MOST_MAGNIFICATION;
  }

  /** Returns what the reader should know before using these figures. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(bound.warnings());
    if (!isReliable()) {
      warnings.add(
          "The fluid path is unstable, and magnifies even rounding. These figures are those of a"
              + " very large system, and the limit may differ. A shorter horizon is easier.");
    }
    return warnings;
  }
}
