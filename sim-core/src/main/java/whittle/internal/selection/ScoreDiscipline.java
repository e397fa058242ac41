package whittle.internal.selection;

import java.util.List;
import java.util.Optional;
import whittle.internal.kernel.Kernels;
import whittle.internal.rules.ScoreRule;
import whittle.model.InputException;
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
    return new ScoreSelector(
        name(), rule::start, inputs.context(), new UserChoice(inputs, ties, chunks, kernels));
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
