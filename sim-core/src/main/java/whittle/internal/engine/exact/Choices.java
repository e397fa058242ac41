package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import whittle.internal.theory.QueueModel;

/**
 * For each joint state, the states that serving M users can leave before arrivals.
 *
 * @param firsts state s has the entries from {@code firsts[s]} to just before {@code firsts[s + 1]}
 * @param chances each entry's probability, if the users tied at the cut-off are drawn uniformly
 * @param costs each state's cost per user
 */
record Choices(int[] firsts, int[] results, double[] chances, double[] costs) {

  /** Lists the choices that the ranks allow. Equal ranks allow every choice. */
  static Choices of(
      List<QueueModel> models, Multisets[] sets, int[] sizes, int channels, int[][] ranks) {
    return new Lister(models, sets, sizes, ranks).list(channels);
  }

  /** Walks through the states and, in each, through the ways to split M among its cells. */
  private static final class Lister {
    private final List<QueueModel> models;
    private final Multisets[] sets;
    private final int[][] ranks;
    private final int[][] queues;
    private final int[][] left;
    private final int[] userRanks;
    private final IntStream.Builder results = IntStream.builder();
    private final DoubleStream.Builder chances = DoubleStream.builder();
    private int entries;
    private int cutoff;

    Lister(List<QueueModel> models, Multisets[] sets, int[] sizes, int[][] ranks) {
      this.models = models;
      this.sets = sets;
      this.ranks = ranks;
      this.queues = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
      this.left = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
      this.userRanks = new int[Arrays.stream(sizes).sum()];
    }

    Choices list(int channels) {
      IntStream.Builder firsts = IntStream.builder().add(0);
      DoubleStream.Builder costs = DoubleStream.builder();
      do {
        double cost = 0;
        int user = 0;
        for (int k = 0; k < queues.length; k++) {
          for (int queue : queues[k]) {
            cost += models.get(k).weight() * queue;
            userRanks[user++] = ranks[k][queue];
          }
        }
        Arrays.sort(userRanks);
        cutoff = userRanks[user - channels];
        int tied = 0;
        int quota = channels;
        for (int rank : userRanks) {
          tied += rank == cutoff ? 1 : 0;
          quota -= rank > cutoff ? 1 : 0;
        }
        split(0, 0, tied, quota, 1 / Multisets.choose(tied, quota));
        firsts.add(entries);
        costs.add(cost / user);
      } while (nextState());
      return new Choices(
          firsts.build().toArray(),
          results.build().toArray(),
          chances.build().toArray(),
          costs.build().toArray());
    }

    private boolean nextState() {
      int k = queues.length - 1;
      while (k >= 0 && !sets[k].advance(queues[k])) {
        k--;
      }
      return k >= 0;
    }

    /** Decides the cell that begins at this user, with so many tied users and channels to go. */
    private void split(int k, int first, int tied, int quota, double chance) {
      if (k == queues.length) {
        emit(chance);
        return;
      }
      int queue = queues[k][first];
      int end = first;
      while (end < queues[k].length && queues[k][end] == queue) {
        end++;
      }
      int users = end - first;
      boolean ties = ranks[k][queue] == cutoff;
      int forced = ranks[k][queue] > cutoff ? users : 0;
      int fewest = ties ? Math.max(0, quota - (tied - users)) : forced;
      int most = ties ? Math.min(users, quota) : forced;
      boolean last = end == queues[k].length;
      for (int served = fewest; served <= most; served++) {
        Arrays.fill(left[k], first, first + served, models.get(k).afterService(queue));
        Arrays.fill(left[k], first + served, end, queue);
        split(
            last ? k + 1 : k,
            last ? 0 : end,
            ties ? tied - users : tied,
            ties ? quota - served : quota,
            chance * Multisets.choose(users, served));
      }
    }

    private void emit(double chance) {
      int state = 0;
      for (int k = 0; k < left.length; k++) {
        int[] sorted = left[k].clone();
        Arrays.sort(sorted);
        state = state * sets[k].count(sorted.length) + sets[k].number(sorted);
      }
      results.add(state);
      chances.add(chance);
      entries++;
    }
  }
}
