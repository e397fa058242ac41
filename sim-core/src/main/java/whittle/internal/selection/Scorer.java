package whittle.internal.selection;

import java.util.function.Function;
import whittle.model.InputException;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/** Asks one instance of a score policy, slot after slot, and blames it for what goes wrong. */
final class Scorer {
  final ScorePolicy policy;
  final double[] scores;
  private final Referee referee;
  private long slot = -1;

  Scorer(String name, Function<Context, ScorePolicy> start, Context context) {
    referee = new Referee("policy", name, context.population().scenario());
    policy = referee.start(() -> start.apply(context));
    scores = new double[(int) context.population().users()];
  }

  /** Returns whether the policy, as it starts, leaves no channel unused. */
  boolean fillsAllChannels() {
    return referee.floor(0, policy.idleAtOrBelow()) == Double.NEGATIVE_INFINITY;
  }

  /** Has the next slot scored, and returns the score at or below which users are left idle. */
  double ask(int[] states, byte[] served) {
    double declared;
    try {
      policy.score(++slot, states, served, scores);
      declared = policy.idleAtOrBelow();
    } catch (Throwable thrown) {
      throw referee.threw(slot, thrown);
    }
    return referee.floor(slot, declared);
  }

  /** Returns the refusal of those scores, which are not all finite. */
  InputException notFinite() {
    return referee.notFinite(slot, scores);
  }
}
