package whittle.internal.rules;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;

/**
 * The ID policy of Hong, Xie, Chen and Wang (arXiv:2402.05689). Each user samples an action, with
 * the chance of service that the bound gives its state, and users with low numbers get theirs.
 */
final class IdRule implements ScoreRule {
  @Override
  public String name() {
    return "id";
  }

  @Override
  public int bytesPerUser() {
    return Integer.BYTES;
  }

  @Override
  public Scorer start(Population population, RelaxedOptimum optimum, UniformRandomProvider random) {
    SampledActions actions = new SampledActions(optimum, random);
    int[] numbers = IntStream.range(0, (int) population.users()).toArray();
    for (int i = numbers.length - 1; i > 0; i--) {
      int other = random.nextInt(i + 1);
      int number = numbers[other];
      numbers[other] = numbers[i];
      numbers[i] = number;
    }
    return (userClass, first, count, states, served, scores) -> {
      for (int i = 0; i < count; i++) {
        // Who sampled service ranks above all who did not: low numbers first among those, high
        // among these.
        long number = numbers[first + i];
        scores[first + i] =
            (double) (number + actions.draw(userClass, states[i]) * 2L * (numbers.length - number));
      }
    };
  }
}
