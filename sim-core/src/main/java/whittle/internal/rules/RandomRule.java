package whittle.internal.rules;

import java.util.Collections;
import java.util.List;
import whittle.internal.lists.LazyList;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** The same priority for everyone, which leaves the choice to the tie rule. */
final class RandomRule implements RankRule {
  @Override
  public String name() {
    return "random";
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario) {
    return LazyList.like(
        scenario.classes(), k -> Collections.nCopies(scenario.states(k), Ratio.ZERO));
  }

  @Override
  public boolean isIndifferent() {
    return true;
  }
}
