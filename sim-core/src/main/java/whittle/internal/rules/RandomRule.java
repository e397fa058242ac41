package whittle.internal.rules;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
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
    return IntStream.range(0, scenario.classes().size())
        .mapToObj(k -> Collections.nCopies(scenario.states(k), Ratio.ZERO))
        .toList();
  }

  @Override
  public boolean isIndifferent() {
    return true;
  }
}
