package whittle.internal.rules;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;

/** The slots since the user was last served. */
final class RoundRobinRule implements ScoreRule {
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
  public Scorer start(Population population, RelaxedOptimum optimum, UniformRandomProvider random) {
    return (userClass, first, count, states, served, scores) -> {
      for (int user = first; user < first + count; user++) {
        scores[user] = scores[user] * (1 - served[user]) + 1;
      }
    };
  }
}
