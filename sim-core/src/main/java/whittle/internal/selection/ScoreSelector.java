package whittle.internal.selection;

import org.jspecify.annotations.Nullable;
import whittle.internal.rules.Screen;

/** Serves the users of the users engine by a score policy. */
final class ScoreSelector implements Selector {
  /** A state and a score, beside the choice itself. */
  static final int BYTES_PER_USER = Integer.BYTES + Double.BYTES + UserChoice.BYTES_PER_USER;

  private final Scorer scorer;
  private final UserChoice choice;
  private final @Nullable ScreenedScores screened;
  private final int[] states;

  ScoreSelector(Scorer scorer, UserChoice choice) {
    this.scorer = scorer;
    this.choice = choice;
    screened =
        scorer.policy instanceof Screen screen
                && choice.users.fitBytes()
                && scorer.fillsAllChannels()
            ? new ScreenedScores(screen, choice.top, choice.users)
            : null;
    states = new int[screened == null ? scorer.scores.length : 0];
  }

  @Override
  public void select(Occupancy counts, long channels, Occupancy served) {
    if (screened != null) {
      screened.select(scorer.scores, (int) channels, choice.chosen);
      choice.breakTies();
    } else {
      choice.users.readStates(states);
      double floor = scorer.ask(states, choice.chosen);
      if (!choice.takeHighest(scorer.scores, (int) channels, floor)) {
        throw scorer.notFinite();
      }
    }
    choice.count(served);
  }

  @Override
  public MaskWriter maskWriter() {
    return choice;
  }
}
