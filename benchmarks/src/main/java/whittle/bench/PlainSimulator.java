package whittle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import whittle.internal.engine.Setup;
import whittle.model.UserClass;

/**
 * The plain baseline: {@code int[]} queues, a counting pass over ranks, and a branching pass with
 * {@code SplittableRandom}. It serves tied users in index order and keeps only the cost, so it does
 * less than the engine that it is compared with.
 */
final class PlainSimulator {
  private final int[][] queues;
  private final int[][] ranks;
  private final int[] rates;
  private final int[] usersAtRank;
  private final int buffer;
  private final int channels;
  private final SplittableRandom random = new SplittableRandom(Workload.SEED);

  PlainSimulator(Setup setup) {
    queues = Workload.settledQueues(setup);
    ranks = setup.ranks().ranks();
    rates = setup.population().scenario().classes().stream().mapToInt(UserClass::rate).toArray();
    usersAtRank = new int[setup.ranks().size()];
    buffer = setup.population().scenario().buffer();
    channels = (int) setup.population().channels();
  }

  /** Runs one slot, and returns the packets that were waiting in it. */
  long step() {
    Arrays.fill(usersAtRank, 0);
    for (int k = 0; k < queues.length; k++) {
      int[] rank = ranks[k];
      for (int queue : queues[k]) {
        usersAtRank[rank[queue]]++;
      }
    }
    int cutoff = usersAtRank.length - 1;
    int quota = channels;
    while (usersAtRank[cutoff] < quota) {
      quota -= usersAtRank[cutoff--];
    }
    long packets = 0;
    for (int k = 0; k < queues.length; k++) {
      int[] users = queues[k];
      int[] rank = ranks[k];
      int rate = rates[k];
      for (int i = 0; i < users.length; i++) {
        int queue = users[i];
        packets += queue;
        if (rank[queue] > cutoff || (rank[queue] == cutoff && quota-- > 0)) {
          queue = Math.max(queue - rate, 0);
        }
        users[i] = Math.min(queue + random.nextInt(rate), buffer);
      }
    }
    return packets;
  }
}
