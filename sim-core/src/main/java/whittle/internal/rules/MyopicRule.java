package whittle.internal.rules;

import java.util.List;
import java.util.Optional;
import whittle.internal.arm.Packets;
import whittle.internal.limits.Decimals;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/**
 * What service gains at once: the weighted packets that a queue sends, or an arm's weighted saving.
 */
final class MyopicRule implements RankRule {
  @Override
  public String name() {
    return "myopic";
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario) {
    return scenario.hasQueues()
        ? Priorities.weighted(scenario, this, Packets::sent)
        : Priorities.weighted(
            scenario,
            (arm, state) ->
                Decimals.shortest(arm.cost(state, false))
                    .subtract(Decimals.shortest(arm.cost(state, true))));
  }

  @Override
  public Optional<Ratio> idleAtOrBelow(Scenario scenario) {
    return Optional.of(Ratio.ZERO);
  }
}
