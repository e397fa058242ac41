package whittle.internal.rules;

import java.util.Optional;
import whittle.model.Scenario;

/** A policy: a rank for each cell, a decision from the counts, or a score for each user. */
public sealed interface Rule permits RankRule, CountsRule, ScoreRule {
  /** Returns the name that users type and results show. */
  String name();

  /** Throws {@link whittle.model.InputException} if the policy has no meaning in this scenario. */
  void check(Scenario scenario);

  /** Returns whether priority depends on the user itself, and not only on its class and state. */
  boolean usesHistory();

  /** Returns the rank policy that this is, or comes to resemble as N grows; or nothing. */
  Optional<RankRule> resembles();
}
