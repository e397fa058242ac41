package whittle.internal.rules;

import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.ClassModel;
import whittle.internal.limits.Limits;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.random.DiscreteLaw;
import whittle.model.Population;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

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
  public Rule inEpisode(EpisodeProblem episode) {
    throw Rule.notInEpisodes(this);
  }

  @Override
  public ScorePolicy start(Context context) {
    return new Advice(context);
  }

  private static final class Advice implements ScorePolicy {
    // The places in the order of service. A user has none before slot 0.
    private static final byte IDLE_MATCHED = 1;
    private static final byte IDLE_UNMATCHED = 2;
    private static final byte ACTIVE_UNMATCHED = 3;
    private static final byte ACTIVE_MATCHED = 4;

    /** By twice the twin's action, plus 1 if the user is in its state. */
    private static final byte[] PLACES = {
      IDLE_UNMATCHED, IDLE_MATCHED, ACTIVE_UNMATCHED, ACTIVE_MATCHED
    };

    /** By service: the place of a user who has moved as its twin has. */
    private static final byte[] COUPLED = {IDLE_MATCHED, ACTIVE_MATCHED};

    /** A random part of this orders the users of one place. */
    private static final double SPREAD = 0.5;

    // By place. These keep the order exactly, and close the gaps between places, so that the
    // cut-off moves little from slot to slot. Idle twins come to lie below 0, active ones above.
    private static final double NARROW = 0x1p-10;
    private static final double[] ORIGINS = {0, 1.5 + NARROW, 2.75, 2.75, 4 - NARROW};
    private static final double[] SCALES = {0, 1, NARROW, NARROW, 1};

    private final RandomGenerator random;
    private final UniformRandomProvider redraws;
    private final long[][] limits;
    private final int[] firsts;
    private final TransitionLaws[] laws;
    private final short[] virtual;
    private final byte[] places;
    private final int[] targets;

    Advice(Context context) {
      random = context.random();
      redraws = random::nextLong;
      Population population = context.population();
      Function<double[], DiscreteLaw> sampler =
          population.scenario().classes().size() > Limits.CLASSES
              ? DiscreteLaw::unguided
              : DiscreteLaw::new;
      limits = ClassRanges.byRange(population, SampledActions.limits(context));
      firsts = ClassRanges.of(population);
      laws =
          ClassRanges.byRange(
              population,
              ClassModel.of(population.scenario()).stream()
                  .map(model -> new TransitionLaws(model.arm(), sampler))
                  .toArray(TransitionLaws[]::new));
      virtual = new short[(int) context.population().users()];
      places = new byte[virtual.length];
      targets =
          new int
              [Arrays.stream(laws).mapToInt(each -> each.arm().mostOutcomes()).max().orElseThrow()];
      DiscreteLaw[] fixedPoint =
          ClassRanges.byRange(
              population,
              Arrays.stream(context.distribution()).map(sampler).toArray(DiscreteLaw[]::new));
      for (int k = 0; k < laws.length; k++) {

        for (int user = firsts[k]; user < firsts[k + 1]; user++) {
          virtual[user] = (short) fixedPoint[k].sample(random.nextInt(), redraws);
        }
      }
    }

    @Override
    public void score(long slot, int[] states, byte[] served, double[] scores) {
      for (int k = 0; k < laws.length; k++) {
        score(k, states, served, scores);
      }
    }

    /** Tables stand in for the branches that would go either way by chance. */
    private void score(int userClass, int[] states, byte[] served, double[] scores) {
      long[] limit = limits[userClass];
      for (int user = firsts[userClass], end = firsts[userClass + 1]; user < end; user++) {
        int state = states[user];
        int twin =
            places[user] == COUPLED[served[user] & 1] ? state : moveAlone(laws[userClass], user);
        int matched = ((twin ^ state) - 1) >>> (Integer.SIZE - 1);
        byte place = PLACES[2 * SampledActions.draw(random.nextLong(), limit, twin) + matched];
        virtual[user] = (short) twin;
        places[user] = place;
        scores[user] = (place + SPREAD * random.nextDouble() - ORIGINS[place]) * SCALES[place];
      }
    }

    /** Returns the next state of a twin whose user did not follow it. */
    private int moveAlone(TransitionLaws own, int user) {
      if (places[user] == 0) {
        return virtual[user];
      }
      int post = own.arm().postDecision(virtual[user], places[user] >= ACTIVE_UNMATCHED);
      own.arm().targets(post, targets);
      return targets[own.of(post).sample(random.nextInt(), redraws)];
    }

    @Override
    public double idleAtOrBelow() {
      return 0;
    }
  }
}
