package whittle.internal.rules;

import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/** The slots since the user was last served. */
final class RoundRobinRule implements ScoreRule {
  /** By service: 1 if idle. Looking it up is faster than converting a byte. */
  private static final double[] IDLE = {1, 0};

  @Override
  public String name() {
    return "round-robin";
  }

  /** The last slot's scores are all the memory that it needs. */
  @Override
  public int bytesPerUser() {
    return 0;
  }

  @Override
  public ScorePolicy start(Context context) {
    return (slot, states, served, scores) -> {
      for (int user = 0; user < scores.length; user++) {
        scores[user] = scores[user] * IDLE[served[user] & 1] + 1;
      }
    };
  }
}
