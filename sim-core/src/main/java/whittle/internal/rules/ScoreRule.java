package whittle.internal.rules;

import java.util.Optional;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/** A policy that keeps a memory of each user. Only the users engine runs it. */
public non-sealed interface ScoreRule extends Rule {
  /** Returns the policy at slot 0 of one replication. */
  ScorePolicy start(Context context);

  /** Returns the size of that memory, as far as it is known. */
  int bytesPerUser();

  @Override
  default void check(Scenario scenario) {}

  @Override
  default boolean usesHistory() {
    return true;
  }

  @Override
  default Optional<RankRule> resembles() {
    return Optional.empty();
  }
}
