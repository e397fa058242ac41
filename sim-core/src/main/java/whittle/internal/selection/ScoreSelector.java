package whittle.internal.selection;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import whittle.internal.rules.Screen;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/** Asks one instance of a score policy, slot after slot. */
final class ScoreSelector implements Selector {
  /** A state and a score, beside the choice itself. */
  static final int BYTES_PER_USER = Integer.BYTES + Double.BYTES + UserChoice.BYTES_PER_USER;

  private final Referee referee;
  private final ScorePolicy policy;
  private final UserChoice choice;
  private final @Nullable ScreenedScores screened;
  private final int[] states;
  private final double[] scores;
  private long slot;

  ScoreSelector(
      String name, Function<Context, ScorePolicy> start, Context context, UserChoice choice) {
    this.choice = choice;
    referee = new Referee("policy", name, context.population().scenario());
    policy = referee.start(() -> start.apply(context));
    scores = new double[choice.chosen.length];
    screened =
        policy instanceof Screen screen
                && choice.users.fitBytes()
                && referee.floor(0, screen.idleAtOrBelow()) == Double.NEGATIVE_INFINITY
            ? new ScreenedScores(screen, choice.top, choice.users)
            : null;
    states = new int[screened == null ? scores.length : 0];
  }

  @Override
  public void select(Occupancy counts, long channels, Occupancy served) {
    if (screened != null) {
      screened.select(scores, (int) channels, choice.chosen);
      choice.breakTies();
    } else {
      double floor = referee.floor(slot, ask());
      if (!choice.takeHighest(scores, (int) channels, floor)) {
        throw referee.notFinite(slot, scores);
      }
    }
    choice.count(served);
    slot++;
  }

  /** Has the users scored, and returns the score at or below which the policy wants them idle. */
  private double ask() {
    choice.users.readStates(states);
    try {
      policy.score(slot, states, choice.chosen, scores);
      return policy.idleAtOrBelow();
    } catch (Throwable thrown) {
      throw referee.threw(slot, thrown);
    }
  }

  @Override
  public MaskWriter maskWriter() {
    return choice;
  }
}
