package whittle.internal.rules;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;

/**
 * Follow the virtual advice, of Hong, Xie, Chen and Wang (arXiv:2306.00196). Each user has a
 * virtual state that moves as the bound would move it, and the real one follows its sampled actions
 * where it can.
 */
final class FtvaRule implements ScoreRule {
  @Override
  public String name() {
    return "ftva";
  }

  @Override
  public int bytesPerUser() {
    return Short.BYTES + 1;
  }

  @Override
  public Scorer start(Population population, RelaxedOptimum optimum, UniformRandomProvider random) {
    return new Advice(population, optimum, random);
  }

  private static final class Advice implements Scorer {
    // The places in the order of service. A user has none before slot 0.
    private static final byte IDLE_MATCHED = 1;
    private static final byte IDLE_UNMATCHED = 2;
    private static final byte ACTIVE_UNMATCHED = 3;
    private static final byte ACTIVE_MATCHED = 4;

    private final UniformRandomProvider random;
    private final SampledActions actions;
    private final List<TransitionLaws> laws;
    private final short[] virtual;
    private final byte[] places;
    private final int[] targets;

    Advice(Population population, RelaxedOptimum optimum, UniformRandomProvider random) {
      this.random = random;
      actions = new SampledActions(optimum, random);
      laws =
          optimum.classes().stream().map(each -> new TransitionLaws(each.model().arm())).toList();
      virtual = new short[(int) population.users()];
      places = new byte[virtual.length];
      targets =
          new int[laws.stream().mapToInt(each -> each.arm().mostOutcomes()).max().orElseThrow()];
      for (int k = 0, user = 0; k < laws.size(); k++) {
        DiscreteLaw fixedPoint = new DiscreteLaw(optimum.classes().get(k).law());
        for (long i = 0; i < population.users(k); i++) {
          virtual[user++] = (short) fixedPoint.sample(random.nextInt(), random);
        }
      }
    }

    @Override
    public void score(
        int userClass, int first, int count, int[] states, byte[] served, double[] scores) {
      TransitionLaws own = laws.get(userClass);
      for (int i = 0, user = first; i < count; i++, user++) {
        if (places[user] == (served[user] == 1 ? ACTIVE_MATCHED : IDLE_MATCHED)) {
          virtual[user] = (short) states[i];
        } else if (places[user] != 0) {
          int post = own.arm().postDecision(virtual[user], places[user] >= ACTIVE_UNMATCHED);
          own.arm().targets(post, targets);
          virtual[user] = (short) targets[own.of(post).sample(random.nextInt(), random)];
        }
        boolean matched = virtual[user] == states[i];
        places[user] =
            actions.draw(userClass, virtual[user]) == 1
                ? (matched ? ACTIVE_MATCHED : ACTIVE_UNMATCHED)
                : (matched ? IDLE_MATCHED : IDLE_UNMATCHED);
        scores[user] = places[user] + random.nextDouble() / 2;
      }
    }
  }
}
