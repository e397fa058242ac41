package whittle.internal.rules;

import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;
import whittle.model.Scenario;

/** A policy that keeps a memory of each user. Only the users engine runs it. */
public non-sealed interface ScoreRule extends Rule {
  /** Returns the policy at slot 0 of one replication. */
  Scorer start(Population population, RelaxedOptimum optimum, UniformRandomProvider random);

  /** Returns the size of that memory. */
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
