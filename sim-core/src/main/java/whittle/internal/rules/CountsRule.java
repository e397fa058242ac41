package whittle.internal.rules;

import java.util.Optional;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;

/** A policy that decides from the counts of cells. Both engines run it. */
public non-sealed interface CountsRule extends Rule {
  /** Returns the policy at slot 0 of one replication. */
  CountsPolicy start(Context context);

  /**
   * Returns whether it declares that its answer depends on the counts alone, and in an episode on
   * the slot.
   */
  boolean memoryless();

  default Effort effort(Scenario scenario) {
    return Effort.NONE;
  }

  @Override
  default void check(Scenario scenario) {}

  @Override
  default boolean usesHistory() {
    return false;
  }

  @Override
  default Optional<RankRule> resembles() {
    return Optional.empty();
  }
}
