package whittle.internal.rules;

/** A built-in policy: a rank for each cell, or a score for each user. */
public sealed interface Rule permits RankRule, ScoreRule {
  /** Returns the name that users type and results show. */
  String name();
}
