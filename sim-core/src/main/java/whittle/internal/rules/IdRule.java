package whittle.internal.rules;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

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
  public ScorePolicy start(Context context) {
    return new Order(context);
  }

  private static final class Order implements ScorePolicy {
    private final RandomGenerator random;
    private final long[][] limits;
    private final int[] firsts;

    /** By user: N less its number, so from 1 to N. */
    private final int[] precedence;

    Order(Context context) {
      random = context.random();
      limits = SampledActions.limits(context);
      firsts = ClassRanges.of(context.population());
      int users = (int) context.population().users();
      precedence = IntStream.range(0, users).map(number -> users - number).toArray();
      for (int i = users - 1; i > 0; i--) {
        int other = random.nextInt(i + 1);
        int moved = precedence[other];
        precedence[other] = precedence[i];
        precedence[i] = moved;
      }
    }

    @Override
    public void score(long slot, int[] states, byte[] served, double[] scores) {
      for (int k = 0; k < limits.length; k++) {
        score(limits[k], firsts[k], firsts[k + 1], states, scores);
      }
    }

    /** Users who ask for service score their precedence, and the others its negative. */
    private void score(long[] limit, int from, int to, int[] states, double[] scores) {
      for (int user = from; user < to; user++) {
        int asks = SampledActions.draw(random, limit[states[user]]);
        scores[user] = precedence[user] * (2 * asks - 1);
      }
    }

    @Override
    public double idleAtOrBelow() {
      return 0;
    }
  }
}
