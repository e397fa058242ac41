package whittle.cli.output;

import whittle.cli.input.Key;
import whittle.model.Arm;
import whittle.model.Scenario;
import whittle.stats.Estimate;

/**
 * What tables and plots show. Results are costs, but arms that were given by rewards show those.
 */
public enum Measure {
  COST,
  REWARD;

  public static Measure of(Scenario scenario) {
    return scenario.classes().stream()
            .allMatch(each -> each.arm().filter(Arm::hasRewards).isPresent())
        ? REWARD
        : COST;
  }

  public String label() {
    return Key.spell(this);
  }

  public double shown(double cost) {
    return this == COST ? cost : 0 - cost;
  }

  public Estimate shown(Estimate cost) {
    return this == COST
        ? cost
        : new Estimate(shown(cost.mean()), cost.stderr(), shown(cost.high()), shown(cost.low()));
  }
}
