package whittle.internal.selection;

import java.util.Collections;
import java.util.List;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** The same priority for everyone, which leaves the choice to the tie rule. */
public final class ConstantPriority implements Priorities {
  @Override
  public List<List<Ratio>> of(Scenario scenario) {
    return Collections.nCopies(
        scenario.classes().size(), Collections.nCopies(scenario.buffer() + 1, Ratio.ZERO));
  }
}
