package whittle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import whittle.experiment.Analysis;
import whittle.internal.engine.Setup;

/**
 * The baseline for the fair policy: it finds the cut-off by sorting a primitive copy of the scores.
 */
final class SortingFairSimulator {
  private final Setup setup;
  private final int[][] queues;
  private final double[][] index;
  private final double[] costs;
  private final double[] scores;
  private final double[] sorted;
  private final SplittableRandom random = new SplittableRandom(Workload.SEED);

  SortingFairSimulator(Setup setup) {
    this.setup = setup;
    queues = Workload.settledQueues(setup);
    index = Analysis.index(setup.population().scenario());
    costs = new double[(int) setup.population().users()];
    scores = new double[costs.length];
    sorted = new double[costs.length];
  }

  /** Runs one slot, and returns the packets that were waiting in it. */
  long step() {
    int user = 0;
    for (int k = 0; k < queues.length; k++) {
      double weight = setup.models().get(k).weight();
      for (int queue : queues[k]) {
        costs[user] += weight * queue;
        scores[user] = index[k][queue] * costs[user];
        user++;
      }
    }
    System.arraycopy(scores, 0, sorted, 0, user);
    Arrays.sort(sorted);
    int first = user - (int) setup.population().channels();
    double cutoff = sorted[first];
    int quota = 0;
    while (first + quota < user && sorted[first + quota] == cutoff) {
      quota++;
    }
    return serve(cutoff, quota);
  }

  private long serve(double cutoff, int tiedChannels) {
    int quota = tiedChannels;
    int buffer = setup.population().scenario().buffer();
    long packets = 0;
    int user = 0;
    for (int k = 0; k < queues.length; k++) {
      int[] users = queues[k];
      int rate = setup.population().scenario().classes().get(k).rate();
      for (int i = 0; i < users.length; i++, user++) {
        packets += users[i];
        boolean served = scores[user] > cutoff || (scores[user] == cutoff && quota-- > 0);
        users[i] =
            Math.min(Math.max(users[i] - (served ? rate : 0), 0) + random.nextInt(rate), buffer);
      }
    }
    return packets;
  }
}
