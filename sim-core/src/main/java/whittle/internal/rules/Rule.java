package whittle.internal.rules;

import java.util.Optional;
import whittle.internal.planning.EpisodeProblem;
import whittle.model.InputException;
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

  /**
   * Returns the policy as it is in an episode, which it does not solve yet.
   *
   * @throws whittle.model.InputException if it has no meaning there
   */
  default Rule inEpisode(EpisodeProblem episode) {
    return this;
  }

  /** Returns the refusal of an episode by a policy that follows the long run's bound. */
  static InputException notInEpisodes(Rule rule) {
    return new InputException(
        "policy",
        rule.name() + " follows the long run's bound; in an episode use lp-priority or lp-update");
  }
}
