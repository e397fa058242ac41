package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.CostParts;
import whittle.internal.arm.Dynamics;

/**
 * For each joint state, the post-decision states that serving M users can take the users to.
 *
 * @param firsts state s has the entries from {@code firsts[s]} to just before {@code firsts[s + 1]}
 * @param chances each entry's probability, if the users tied at the cut-off are drawn uniformly
 * @param costs each state's cost per user, before any action
 * @param serviceCosts what each entry adds to that
 */
record Choices(
    int[] firsts, int[] results, double[] chances, double[] costs, double[] serviceCosts) {
  int states() {
    return costs.length;
  }

  /** Returns an entry's service cost and value ahead. */
  double value(int entry, double[] ahead) {
    return serviceCosts[entry] + ahead[results[entry]];
  }

  /** Returns the state's entry of least {@link #value}. */
  int best(int state, double[] ahead) {
    int best = firsts[state];
    double least = value(best, ahead);
    for (int entry = best + 1; entry < firsts[state + 1]; entry++) {
      double value = value(entry, ahead);
      best = value < least ? entry : best;
      least = Math.min(least, value);
    }
    return best;
  }

  /** Returns the mean {@link #value} of the state's entries. */
  double mean(int state, double[] ahead) {
    double mean = 0;
    for (int entry = firsts[state]; entry < firsts[state + 1]; entry++) {
      mean += chances[entry] * value(entry, ahead);
    }
    return mean;
  }

  /** Returns the policy that takes just one entry in each state. */
  Choices only(int[] entries) {
    double[] certain = new double[entries.length];
    Arrays.fill(certain, 1);
    return new Choices(
        IntStream.rangeClosed(0, entries.length).toArray(),
        Arrays.stream(entries).map(entry -> results[entry]).toArray(),
        certain,
        costs,
        Arrays.stream(entries).mapToDouble(entry -> serviceCosts[entry]).toArray());
  }

  /** Returns the same choices at no cost. */
  Choices free() {
    return new Choices(
        firsts, results, chances, new double[costs.length], new double[results.length]);
  }

  /** Lists the choices that the ranks allow. Equal ranks allow every choice. */
  static Choices of(
      List<ClassModel> models, Multisets[] sets, int[] sizes, int channels, int[][] ranks) {
    return new Lister(models, sets, sizes, ranks).list(channels);
  }

  /** Walks through the states and, in each, through the ways to split M among its cells. */
  private static final class Lister {
    private final List<ClassModel> models;
    private final List<CostParts> parts;
    private final Multisets[] sets;
    private final Multisets[] rowSets;
    private final DoubleStream.Builder serviceCosts = DoubleStream.builder();
    private final int[][] ranks;
    private final int[][] queues;
    private final int[][] left;
    private final int[] userRanks;
    private final IntStream.Builder results = IntStream.builder();
    private final DoubleStream.Builder chances = DoubleStream.builder();
    private int entries;
    private int cutoff;

    Lister(List<ClassModel> models, Multisets[] sets, int[] sizes, int[][] ranks) {
      this.models = models;
      this.parts = models.stream().map(CostParts::of).toList();
      this.sets = sets;
      this.rowSets =
          IntStream.range(0, sizes.length)
              .mapToObj(k -> new Multisets(sizes[k], models.get(k).arm().postDecisionStates()))
              .toArray(Multisets[]::new);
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
            cost += models.get(k).weight() * parts.get(k).base()[queue];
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
        split(0, 0, tied, quota, 1 / Multisets.choose(tied, quota), 0);
        firsts.add(entries);
        costs.add(cost / user);
      } while (nextState());
      return new Choices(
          firsts.build().toArray(),
          results.build().toArray(),
          chances.build().toArray(),
          costs.build().toArray(),
          serviceCosts.build().toArray());
    }

    private boolean nextState() {
      int k = queues.length - 1;
      while (k >= 0 && !sets[k].advance(queues[k])) {
        k--;
      }
      return k >= 0;
    }

    /** Decides the cell that begins at this user, with so many tied users and channels to go. */
    private void split(int k, int first, int tied, int quota, double chance, double serviceCost) {
      if (k == queues.length) {
        serviceCosts.add(serviceCost / userRanks.length);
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
      Dynamics arm = models.get(k).arm();
      double ifServed = models.get(k).weight() * parts.get(k).service()[queue];
      double ifIdle = models.get(k).weight() * parts.get(k).idling()[queue];
      for (int served = fewest; served <= most; served++) {
        Arrays.fill(left[k], first, first + served, arm.postDecision(queue, true));
        Arrays.fill(left[k], first + served, end, arm.postDecision(queue, false));
        split(
            last ? k + 1 : k,
            last ? 0 : end,
            ties ? tied - users : tied,
            ties ? quota - served : quota,
            chance * Multisets.choose(users, served),
            serviceCost + served * ifServed + (users - served) * ifIdle);
      }
    }

    private void emit(double chance) {
      int state = 0;
      for (int k = 0; k < left.length; k++) {
        int[] sorted = left[k].clone();
        Arrays.sort(sorted);
        state = state * rowSets[k].count(sorted.length) + rowSets[k].number(sorted);
      }
      results.add(state);
      chances.add(chance);
      entries++;
    }
  }
}
