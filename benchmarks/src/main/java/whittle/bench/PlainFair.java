package whittle.bench;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import whittle.experiment.Analysis;
import whittle.internal.engine.Setup;
import whittle.model.Scenario;

/** The baseline for the fair policy, with weights of 1: a score per user, and quickselect. */
final class PlainFair implements DoubleSupplier {
  private final Scenario scenario;
  private final int[][] queues;
  private final double[][] index;
  private final double[] costs;
  private final double[] scores;
  private final Cutoff cutoff;
  private final SplittableRandom random = new SplittableRandom(Workload.SEED);

  PlainFair(Setup setup) {
    scenario = setup.population().scenario();
    queues = Workload.steadyStates(setup);
    index = Analysis.index(scenario);
    costs = new double[(int) setup.population().users()];
    scores = new double[costs.length];
    cutoff = new Cutoff(setup);
  }

  @Override
  public double getAsDouble() {
    for (int k = 0, user = 0; k < queues.length; k++) {
      for (int queue : queues[k]) {
        costs[user] += queue;
        scores[user] = index[k][queue] * costs[user];
        user++;
      }
    }
    cutoff.among(scores);
    double level = cutoff.level();
    int quota = cutoff.quota();
    long packets = 0;
    for (int k = 0, user = 0; k < queues.length; k++) {
      int[] users = queues[k];
      int rate = scenario.classes().get(k).rate();
      for (int i = 0; i < users.length; i++, user++) {
        packets += users[i];
        boolean served = scores[user] > level || (scores[user] == level && quota-- > 0);
        users[i] =
            Math.min(
                Math.max(users[i] - (served ? rate : 0), 0) + random.nextInt(rate),
                scenario.buffer());
      }
    }
    return (double) packets;
  }
}
