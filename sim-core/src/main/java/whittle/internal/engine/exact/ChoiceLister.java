package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.CostParts;
import whittle.internal.arm.Dynamics;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.threads.Cancellation;

/**
 * Walks through the joint states and, in each, through the ways to split the channels among its
 * cells.
 */
final class ChoiceLister {
  private static final int TIED = -1;

  private final List<ClassModel> models;
  private final List<CostParts> parts;
  private final Multisets[] sets;
  private final Multisets[] postSets;

  // By class and user: the joint state in hand, in order, and where a choice takes it.
  private final int[][] states;
  private final int[][] posts;

  private final int[] userRanks;
  private final IntStream.Builder results = IntStream.builder();
  private final DoubleStream.Builder chances = DoubleStream.builder();
  private final DoubleStream.Builder serviceCosts = DoubleStream.builder();
  private int entries;
  private int listed;

  /** How many of a cell's users are served, or {@link #TIED} if they share what is left. */
  @FunctionalInterface
  private interface Service {
    int of(int userClass, int state, int users);
  }

  /** A lister makes one list. */
  ChoiceLister(List<ClassModel> models, Multisets[] sets, int[] sizes) {
    this.models = models;
    this.parts = models.stream().map(CostParts::of).toList();
    this.sets = sets;
    this.postSets =
        IntStream.range(0, sizes.length)
            .mapToObj(k -> new Multisets(sizes[k], models.get(k).arm().postDecisionStates()))
            .toArray(Multisets[]::new);
    this.states = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    this.posts = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    this.userRanks = new int[Arrays.stream(sizes).sum()];
  }

  /** Lists every way to serve a number of users in this range. */
  Choices all(int fewest, int most) {
    return list(
        () -> {
          for (int served = fewest; served <= most; served++) {
            share((k, state, users) -> TIED, userRanks.length, served);
          }
        });
  }

  /** Lists the choices that the ranks allow. */
  Choices byRank(RankTable table, int channels) {
    int[][] ranks = table.ranks();
    return list(
        () -> {
          int user = 0;
          for (int k = 0; k < states.length; k++) {
            for (int state : states[k]) {
              userRanks[user++] = ranks[k][state];
            }
          }
          Arrays.sort(userRanks);
          int cutoff = Math.max(userRanks[user - channels], table.lowestServed());
          int tied = 0;
          int quota = channels;
          for (int rank : userRanks) {
            tied += rank == cutoff ? 1 : 0;
            quota -= rank > cutoff ? 1 : 0;
          }
          share(
              (k, state, users) ->
                  ranks[k][state] == cutoff ? TIED : ranks[k][state] > cutoff ? users : 0,
              tied,
              Math.min(quota, tied));
        });
  }

  /** Lists the one choice that an allocator makes in each joint state that is wanted. */
  Choices by(Allocator allocator, int channels, IntPredicate wanted) {
    Occupancy present = Occupancy.empty(models);
    Occupancy served = Occupancy.empty(models);
    return list(
        () -> {
          if (!wanted.test(listed)) {
            return;
          }
          present.clear();
          for (int k = 0; k < states.length; k++) {
            for (int state : states[k]) {
              present.cells(k).add(state, 1);
            }
          }
          allocator.allocate(present, channels, served);
          share((k, state, users) -> (int) served.cells(k).get(state), 0, 0);
        });
  }

  /** Returns, for each joint state, the mean over its users of a value by class and state. */
  double[] means(double[][] values) {
    DoubleStream.Builder means = DoubleStream.builder();
    do {
      double sum = 0;
      for (int k = 0; k < states.length; k++) {
        for (int state : states[k]) {
          sum += values[k][state];
        }
      }
      means.add(sum / userRanks.length);
    } while (nextState());
    return means.build().toArray();
  }

  private Choices list(Runnable listState) {
    IntStream.Builder firsts = IntStream.builder().add(0);
    DoubleStream.Builder costs = DoubleStream.builder();
    do {
      Cancellation.check();
      double cost = 0;
      for (int k = 0; k < states.length; k++) {
        for (int state : states[k]) {
          cost += models.get(k).weight() * parts.get(k).base()[state];
        }
      }
      listState.run();
      listed++;
      firsts.add(entries);
      costs.add(cost / userRanks.length);
    } while (nextState());
    return new Choices(
        firsts.build().toArray(),
        results.build().toArray(),
        chances.build().toArray(),
        costs.build().toArray(),
        serviceCosts.build().toArray());
  }

  private boolean nextState() {
    int k = states.length - 1;
    while (k >= 0 && !sets[k].advance(states[k])) {
      k--;
    }
    return k >= 0;
  }

  private void share(Service service, int tied, int quota) {
    split(service, 0, 0, tied, quota, 1 / Multisets.choose(tied, quota), 0);
  }

  /** Decides the cell that begins at this user, with so many tied users and channels to go. */
  private void split(
      Service service, int k, int first, int tied, int quota, double chance, double serviceCost) {
    if (k == states.length) {
      serviceCosts.add(serviceCost / userRanks.length);
      emit(chance);
      return;
    }
    int state = states[k][first];
    int end = first;
    while (end < states[k].length && states[k][end] == state) {
      end++;
    }
    int users = end - first;
    int forced = service.of(k, state, users);
    boolean ties = forced == TIED;
    int fewest = ties ? Math.max(0, quota - (tied - users)) : forced;
    int most = ties ? Math.min(users, quota) : forced;
    boolean last = end == states[k].length;
    Dynamics arm = models.get(k).arm();
    double ifServed = models.get(k).weight() * parts.get(k).service()[state];
    double ifIdle = models.get(k).weight() * parts.get(k).idling()[state];
    for (int served = fewest; served <= most; served++) {
      Arrays.fill(posts[k], first, first + served, arm.postDecision(state, true));
      Arrays.fill(posts[k], first + served, end, arm.postDecision(state, false));
      split(
          service,
          last ? k + 1 : k,
          last ? 0 : end,
          ties ? tied - users : tied,
          ties ? quota - served : quota,
          ties ? chance * Multisets.choose(users, served) : chance,
          serviceCost + served * ifServed + (users - served) * ifIdle);
    }
  }

  private void emit(double chance) {
    int state = 0;
    for (int k = 0; k < posts.length; k++) {
      int[] sorted = posts[k].clone();
      Arrays.sort(sorted);
      state = state * postSets[k].count(sorted.length) + postSets[k].number(sorted);
    }
    results.add(state);
    chances.add(chance);
    entries++;
  }
}
