package whittle.internal.planning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;

/**
 * One class unrolled over the slots: its weighted costs and its moves in plain arrays, and the
 * states that it can be in at each slot. Immutable.
 */
final class Trellis {
  // By state.
  final double[] idleCosts;
  final double[] servedCosts;
  final int[] idlePosts;
  final int[] servedPosts;

  // By post-decision state, and then by outcome.
  final double[][] chances;
  final int[][] targets;

  // By slot. A slot that is like the one before it shares its arrays.
  private final int[][] statesAt;
  private final int[][] postsAt;
  private final long[] movesAt;

  /**
   * Follows the states that are occupied at slot 0 for so many slots.
   *
   * @param meter hears each slot's number of moves as it is found, and may refuse to go on
   */
  Trellis(ClassModel model, IntPredicate occupied, int slots, Meter meter) {
    Dynamics arm = model.arm();
    int states = arm.states();
    idleCosts = model.byState(state -> model.weight() * arm.cost(state, false));
    servedCosts = model.byState(state -> model.weight() * arm.cost(state, true));
    idlePosts = IntStream.range(0, states).map(state -> arm.postDecision(state, false)).toArray();
    servedPosts = IntStream.range(0, states).map(state -> arm.postDecision(state, true)).toArray();
    chances = new double[arm.postDecisionStates()][];
    targets = new int[chances.length][];
    for (int post = 0; post < chances.length; post++) {
      chances[post] = arm.chances(post);
      targets[post] = new int[chances[post].length];
      arm.targets(post, targets[post]);
    }
    statesAt = new int[slots + 1][];
    postsAt = new int[slots][];
    movesAt = new long[slots];
    statesAt[0] = IntStream.range(0, states).filter(occupied).toArray();
    for (int slot = 0; slot < slots; slot++) {
      if (slot > 0 && Arrays.equals(statesAt[slot], statesAt[slot - 1])) {
        postsAt[slot] = postsAt[slot - 1];
        movesAt[slot] = movesAt[slot - 1];
        statesAt[slot + 1] = statesAt[slot];
      } else {
        unroll(slot);
      }
      meter.add(slot, movesAt[slot]);
    }
  }

  /** Hears of the work that a slot brings. */
  @FunctionalInterface
  interface Meter {
    void add(int slot, long moves);
  }

  private void unroll(int slot) {
    BitSet posts = new BitSet();
    for (int state : statesAt[slot]) {
      posts.set(idlePosts[state]);
      posts.set(servedPosts[state]);
    }
    postsAt[slot] = posts.stream().toArray();
    BitSet next = new BitSet();
    for (int post : postsAt[slot]) {
      movesAt[slot] += targets[post].length;
      for (int i = 0; i < targets[post].length; i++) {
        if (chances[post][i] > 0) {
          next.set(targets[post][i]);
        }
      }
    }
    statesAt[slot + 1] = next.stream().toArray();
  }

  int states() {
    return idleCosts.length;
  }

  int posts() {
    return chances.length;
  }

  int[] statesAt(int slot) {
    return statesAt[slot];
  }

  int[] postsAt(int slot) {
    return postsAt[slot];
  }

  long movesAt(int slot) {
    return movesAt[slot];
  }
}
