package whittle.internal.selection;

import whittle.internal.rules.Screen;

/**
 * Selects among users of byte lanes through a {@link Screen}, and works out the scores only of the
 * few who lie near the cut-off.
 */
final class ScreenedScores {
  private final Screen screen;
  private final TopScores top;
  private final NumberedUsers users;

  // Of the chunk in hand.
  private final byte[] states;
  private final byte[] verdicts;

  ScreenedScores(Screen screen, TopScores top, NumberedUsers users) {
    this.screen = screen;
    this.top = top;
    this.users = users;
    states = new byte[users.mostWords() * Long.BYTES];
    verdicts = new byte[states.length];
  }

  /** Scores a slot, and then does what {@link TopScores#select} does. */
  void select(double[] scores, int places, byte[] chosen) {
    top.begin(places);
    screen.aimAt(top.bracket.low(), top.bracket.high());
    for (Chunk chunk : users.chunks) {
      sift(chunk, users.first(chunk), scores, chosen);
    }
    if (!top.finish(scores, chosen)) {
      scoreAll(scores);
      top.selectAmongAll(scores, places, chosen);
    }
  }

  private void sift(Chunk chunk, int first, double[] scores, byte[] chosen) {
    chunk.copyBytes(states);
    screen.sift(chunk.userClass, first, chunk.users, states, verdicts);
    System.arraycopy(verdicts, 0, chosen, first, chunk.users);
    int earlier = top.candidateCount();
    top.sort(chosen, first, first + chunk.users);
    for (int i = earlier; i < top.candidateCount(); i++) {
      int user = top.candidates()[i];
      scores[user] = screen.scoreOf(chunk.userClass, user, states[user - first]);
    }
  }

  private void scoreAll(double[] scores) {
    for (Chunk chunk : users.chunks) {
      int first = users.first(chunk);
      for (int user = 0; user < chunk.users; user++) {
        scores[first + user] = screen.scoreOf(chunk.userClass, first + user, chunk.state(user));
      }
    }
  }
}
