package whittle.internal.selection;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import whittle.internal.theory.ClassTheory;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Scenario;

/** The Whittle index. */
public final class WhittlePriority implements Priorities {
  @Override
  public List<List<Ratio>> of(Scenario scenario) {
    List<List<Ratio>> indices = new ArrayList<>();
    for (ClassTheory theory : ClassTheory.of(scenario)) {
      Optional<String> why = theory.whyNotIndexable();
      if (why.isPresent()) {
        throw new InputException(
            "policy",
            "the Whittle index does not exist, because class "
                + (indices.size() + 1)
                + " is not indexable: "
                + why.get()
                + "; use max-weight or a policy of your own");
      }
      indices.add(theory.index());
    }
    return indices;
  }
}
