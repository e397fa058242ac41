package whittle.internal.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.theory.ClassTheory;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Scenario;

/** The Whittle index at a discount, where 1 stands for the long-run average. */
record WhittleRule(double discount) implements RankRule {
  @Override
  public String name() {
    return "whittle";
  }

  @Override
  public List<List<Ratio>> priorities(Scenario scenario) {
    List<List<Ratio>> indices = new ArrayList<>();
    for (ClassTheory theory : ClassTheory.of(scenario, discount)) {
      Optional<String> why = theory.whyNotIndexable();
      if (why.isPresent()) {
        throw new InputException(
            "policy",
            "the Whittle index does not exist, because class "
                + (indices.size() + 1)
                + " is not indexable: "
                + why.get()
                + "; use lp-priority, which needs no index");
      }
      indices.add(theory.index());
    }
    return indices;
  }

  @Override
  public Rule inEpisode(EpisodeProblem episode) {
    return new WhittleRule(episode.discount());
  }

  @Override
  public Optional<Ratio> idleAtOrBelow(Scenario scenario) {
    return Optional.of(Ratio.ZERO);
  }
}
