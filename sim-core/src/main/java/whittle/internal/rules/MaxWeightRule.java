package whittle.internal.rules;

import java.util.List;
import whittle.internal.limits.Decimals;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** Weight times the cost of idling. For a queue that is its length, as in the paper. */
final class MaxWeightRule implements RankRule {
  @Override
  public String name() {
    return "max-weight";
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario) {
    return Priorities.weighted(scenario, (arm, state) -> Decimals.shortest(arm.cost(state, false)));
  }
}
