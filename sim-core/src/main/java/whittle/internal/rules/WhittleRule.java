package whittle.internal.rules;

import java.util.List;
import java.util.Optional;
import whittle.internal.lists.LazyList;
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
    List<ClassTheory> theories = ClassTheory.of(scenario, discount);
    for (int k : ClassTheory.inDoubt(theories)) {
      Optional<String> why = theories.get(k).whyNotIndexable();
      if (why.isPresent()) {
        throw new InputException(
            "policy",
            "the Whittle index does not exist, because "
                + scenario.nameOf(k)
                + " is not indexable: "
                + why.get()
                + "; use lp-priority, which needs no index");
      }
    }
    return LazyList.like(theories, k -> theories.get(k).index());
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
