package whittle.internal.rules;

import java.util.List;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** The classic MaxWeight: weight times queue length times the rate in this slot. */
final class QueueRateRule implements RankRule {
  @Override
  public String name() {
    return "queue-rate";
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario) {
    return Priorities.weighted(
        scenario, this, (queue, state) -> queue.level(state) * queue.rate(state));
  }
}
