package whittle.internal.rules;

import java.util.List;
import java.util.Optional;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** A policy that looks at a user's class and state alone. It runs in every engine. */
public non-sealed interface RankRule extends Rule {
  /**
   * Returns the exact priorities, by class and state. Higher is served first.
   *
   * @throws whittle.model.InputException if the policy has no meaning in this scenario
   */
  List<List<Ratio>> priorities(Scenario scenario);

  /** Returns the priority at or below which users are left idle, if channels may stay unused. */
  default Optional<Ratio> idleAtOrBelow(Scenario scenario) {
    return Optional.empty();
  }

  /** Returns whether the policy means all users to tie. */
  default boolean isIndifferent() {
    return false;
  }

  @Override
  default void check(Scenario scenario) {
    priorities(scenario);
  }

  @Override
  default boolean usesHistory() {
    return false;
  }

  @Override
  default Optional<RankRule> resembles() {
    return Optional.of(this);
  }
}
