package whittle.internal.rules;

import java.util.Optional;
import java.util.function.Function;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;

/**
 * A policy that decides from the counts of cells.
 *
 * @param start makes the policy at slot 0 of one replication
 * @param memoryless whether it declares that its answer depends on those alone
 */
public record CountsRule(
    String name, Function<Context, ? extends CountsPolicy> start, boolean memoryless)
    implements Rule {
  @Override
  public void check(Scenario scenario) {}

  @Override
  public boolean usesHistory() {
    return false;
  }

  @Override
  public Optional<RankRule> resembles() {
    return Optional.empty();
  }
}
