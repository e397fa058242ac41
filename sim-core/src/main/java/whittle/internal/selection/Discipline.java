package whittle.internal.selection;

import java.util.Optional;
import whittle.internal.facade.Facade;
import whittle.internal.facade.Facades;
import whittle.internal.rules.RankRule;
import whittle.internal.rules.Rule;
import whittle.internal.rules.ScoreRule;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * A service discipline: a policy with its tie rule. It is all that engines and experiments know of
 * either, and {@link #of} is the one place that looks at the policy's kind.
 */
public sealed interface Discipline permits RankDiscipline, ScoreDiscipline {
  static Discipline of(Facade<Rule> policy, Ties ties) {
    Rule rule = Facades.valueOf(policy);
    return rule instanceof ScoreRule scores
        ? new ScoreDiscipline(scores, ties)
        : new RankDiscipline((RankRule) rule, ties);
  }

  /** Returns the policy's name, for messages. */
  String name();

  Ties ties();

  /**
   * Returns the rank of each cell, or nothing if the policy looks at more than cells.
   *
   * @throws InputException if the policy or the tie rule has no meaning in this scenario
   */
  Optional<RankTable> ranksIfAny(Scenario scenario);

  /** Likewise, but refuses a policy that has no ranks. */
  RankTable ranks(Scenario scenario);

  /** Returns whether the counts of cells are all that an engine has to keep. */
  boolean runsOnCounts();

  boolean hasFluidLimit();

  /**
   * Returns the discipline whose fluid limit runs are compared with: this one, another, or none.
   */
  Optional<Discipline> fluidReference();

  /** Returns whether a policy that means to prefer some cells ranks them all alike here. */
  boolean tiesByAccident(Scenario scenario);

  /** Returns a selector for one replication of the users engine, at slot 0. */
  Selector selector(Selector.Inputs inputs);

  /** Returns the heap that such a selector takes for each user. */
  int bytesPerUser();
}
