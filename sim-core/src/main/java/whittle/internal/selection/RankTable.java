package whittle.internal.selection;

import java.util.Arrays;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * A policy together with its tie rule: all that an engine needs to know of either. Users of higher
 * rank are served first, and those of one rank are equally likely to be.
 *
 * @param ranks by class and queue length, from 0 to {@code size - 1}
 */
public record RankTable(int[][] ranks, int size) {
  /** Folds the tie rule into the policy's ranks. */
  public static RankTable of(Scenario scenario, Policy policy, Ties ties) {
    if (policy.usesHistory()) {
      throw new InputException(
          "policy",
          policy
              + " depends on each user's history, which only the users engine keeps; use that"
              + " engine or another policy");
    }
    int[][] ranks = policy.ranks(scenario);
    long[] keys = new long[ranks.length * (scenario.buffer() + 1)];
    int cell = 0;
    for (int[] row : ranks) {
      for (int queue = 0; queue < row.length; queue++) {
        keys[cell++] = key(row[queue], queue, ties);
      }
    }
    long[] order = Arrays.stream(keys).sorted().distinct().toArray();
    for (int[] row : ranks) {
      Arrays.setAll(row, queue -> Arrays.binarySearch(order, key(row[queue], queue, ties)));
    }
    return new RankTable(ranks, order.length);
  }

  private static long key(int rank, int queue, Ties ties) {
    int second =
        switch (ties) {
          case RANDOM -> 0;
          case LONGEST -> queue;
          case SHORTEST -> -queue;
        };
    return ((long) rank << Integer.SIZE) + second;
  }
}
