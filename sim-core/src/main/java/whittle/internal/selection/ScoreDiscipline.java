package whittle.internal.selection;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import whittle.internal.kernel.Kernels;
import whittle.internal.rules.ScoreRule;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/** Serves by a score for each user. */
record ScoreDiscipline(ScoreRule rule, Ties ties) implements Discipline {
  @Override
  public String name() {
    return rule.name();
  }

  @Override
  public String nature() {
    return "depends on each user's history";
  }

  @Override
  public boolean runsOnCounts() {
    return false;
  }

  @Override
  public Allocator allocator(Inputs inputs) {
    throw refusal();
  }

  @Override
  public Selector selector(Inputs inputs, List<Chunk> chunks, Kernels kernels) {
    UserChoice choice = new UserChoice(inputs, ties, chunks, kernels);
    return new ScoreSelector(new Scorer(name(), rule::start, inputs.context()), choice);
  }

  @Override
  public Function<Inputs, RosterSelector> rosterSelectors(Population population) {
    ranksIfAny(population.scenario());
    RosterScores.TieRanks tieRanks = RosterScores.TieRanks.of(population.scenario(), ties);
    return inputs -> {
      Scorer scorer = new Scorer(name(), rule::start, inputs.context());
      RosterScores choice = new RosterScores(tieRanks, inputs);
      // The policy gets a copy, which it may spoil.
      int[] shown = new int[scorer.scores.length];
      return (states, served) -> {
        System.arraycopy(states, 0, shown, 0, shown.length);
        int count = choice.takeHighest(scorer.scores, scorer.ask(shown, served), states, served);
        if (count < 0) {
          throw scorer.notFinite();
        }
        return count;
      };
    };
  }

  /**
   * A policy that holds every class's model is refused when it asks for them, if they do not fit.
   */
  @Override
  public long rosterBytes(Population population) {
    return (RosterScores.BYTES_PER_USER + bytesPerUser()) * population.users();
  }

  @Override
  public int bytesPerUser() {
    return ScoreSelector.BYTES_PER_USER + rule.bytesPerUser();
  }

  @Override
  public Optional<RankTable> ranksIfAny(Scenario scenario) {
    rule.check(scenario);
    return Discipline.super.ranksIfAny(scenario);
  }

  @Override
  public Optional<Discipline> fluidReference() {
    return rule.resembles().map(like -> new RankDiscipline(like, ties));
  }

  @Override
  public InputException refusal() {
    return new InputException(
        "policy",
        name()
            + " "
            + nature()
            + ", which only the users engine keeps; use that engine or another policy");
  }
}
