package whittle.internal.rules;

import java.util.List;
import whittle.internal.arm.Packets;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** The paper's max-weight: weight times queue length. */
final class MaxWeightRule implements RankRule {
  @Override
  public String name() {
    return "max-weight";
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario) {
    return Priorities.weighted(scenario, this, Packets::level);
  }
}
