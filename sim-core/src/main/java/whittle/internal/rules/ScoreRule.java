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

  /** Throws {@link whittle.model.InputException} if the policy has no meaning in this scenario. */
  default void check(Scenario scenario) {}

  /** Returns the rank policy that it comes to resemble as N grows, if there is one. */
  default Optional<RankRule> resembles() {
    return Optional.empty();
  }
}
