package whittle.internal.episode;

import whittle.internal.run.Plan;

/** Plays single episodes. Threads may share one. */
interface Player {
  /** One episode's discounted sums, per user. */
  record Totals(double cost, double regret) {}

  /** Hears of a plan before any of its episodes is played. */
  default void prepare(Plan plan) {}

  EpisodeTally emptyTally();

  /** Takes an engine from slot 0 to the horizon, and adds what it showed to a tally. */
  Totals play(Plan plan, long seed, EpisodeTally tally);
}
