package whittle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import whittle.internal.engine.Setup;
import whittle.internal.selection.RankTable;
import whittle.model.Scenario;
import whittle.model.UserClass;

/**
 * The baseline for on-off fading, under a rank policy or proportional fair. A user is twice its
 * queue, plus 1 while its channel is on.
 */
final class PlainFading implements DoubleSupplier {
  private static final double STEP = 0.01;

  private final Scenario scenario;
  private final int[][] states;
  private final int[][] ranks;
  private final boolean scored;
  private final double[] throughputs;
  private final double[] scores;
  private final Cutoff cutoff;
  private final SplittableRandom random = new SplittableRandom(Workload.SEED);

  PlainFading(Setup setup) {
    scenario = setup.population().scenario();
    states = Workload.steadyStates(setup);
    ranks = setup.ranksIfAny().map(RankTable::ranks).orElse(new int[states.length][0]);
    scored = setup.ranksIfAny().isEmpty();
    throughputs = new double[scored ? (int) setup.population().users() : 0];
    scores = new double[throughputs.length];
    cutoff = new Cutoff(setup);
    Arrays.fill(throughputs, 1);
  }

  @Override
  public double getAsDouble() {
    if (scored) {
      score();
    } else {
      cutoff.among(states, ranks);
    }
    double level = cutoff.level();
    int quota = cutoff.quota();
    int buffer = scenario.buffer();
    long packets = 0;
    for (int k = 0, user = 0; k < states.length; k++) {
      int[] users = states[k];
      int[] rank = ranks[k];
      UserClass given = scenario.classes().get(k);
      int rate = given.rate();
      double[] onNext = {given.fading().transition(0, 1), given.fading().transition(1, 1)};
      for (int i = 0; i < users.length; i++, user++) {
        int queue = users[i] >> 1;
        int on = users[i] & 1;
        double own = scored ? scores[user] : rank[users[i]];
        int sent = own > level || (own == level && quota-- > 0) ? Math.min(queue, on * rate) : 0;
        if (scored) {
          throughputs[user] = Math.max(1e-9, throughputs[user] + STEP * (sent - throughputs[user]));
        }
        packets += queue;
        users[i] =
            2 * Math.min(queue - sent + random.nextInt(rate), buffer)
                + (random.nextDouble() < onNext[on] ? 1 : 0);
      }
    }
    return (double) packets;
  }

  private void score() {
    for (int k = 0, user = 0; k < states.length; k++) {
      int rate = scenario.classes().get(k).rate();
      for (int state : states[k]) {
        scores[user] = Math.min(state >> 1, 1) * (state & 1) * rate / throughputs[user];
        user++;
      }
    }
    cutoff.among(scores);
  }
}
