package whittle.internal.selection;

import java.util.Optional;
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
  public Optional<RankTable> ranksIfAny(Scenario scenario) {
    rule.check(scenario);
    RankTable.requireRule(scenario, ties);
    return Optional.empty();
  }

  @Override
  public RankTable ranks(Scenario scenario) {
    throw new InputException(
        "policy",
        name()
            + " depends on each user's history, which only the users engine keeps; use that"
            + " engine or another policy");
  }

  @Override
  public boolean runsOnCounts() {
    return false;
  }

  @Override
  public boolean hasFluidLimit() {
    return false;
  }

  @Override
  public Optional<Discipline> fluidReference() {
    return rule.resembles().map(like -> new RankDiscipline(like, ties));
  }

  @Override
  public boolean tiesByAccident(Scenario scenario) {
    return false;
  }

  @Override
  public Selector selector(Selector.Inputs inputs) {
    return new ScoreSelector(
        rule.start(inputs.population(), inputs.optimum(), inputs.random()),
        RankTable.ofTies(inputs.population().scenario(), ties),
        inputs);
  }

  @Override
  public int bytesPerUser() {
    return ScoreSelector.BYTES_PER_USER + rule.bytesPerUser();
  }
}
