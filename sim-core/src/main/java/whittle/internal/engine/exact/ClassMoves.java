package whittle.internal.engine.exact;

import java.util.Arrays;
import java.util.stream.IntStream;
import whittle.internal.arm.Dynamics;

/**
 * Averages a function of the joint state over one class's moves, one user at a time, which is far
 * cheaper than over all their combinations. Stage j is a function of the post-decision states of
 * the j users who are still to move, and of the states of the others.
 */
final class ClassMoves {
  private final Dynamics arm;
  private final Multisets states;
  private final Multisets posts;
  private final int users;

  /** The states of the later classes, which vary faster than this one's. */
  private final int inner;

  private final int[][] insertions;
  private final int[][] targets;
  private final double[][] stages;

  ClassMoves(Dynamics arm, int users, int inner) {
    this.arm = arm;
    this.states = new Multisets(users, arm.states());
    this.posts = new Multisets(users, arm.postDecisionStates());
    this.users = users;
    this.inner = inner;
    this.insertions = new int[users][];
    Arrays.setAll(insertions, states::insertions);
    this.targets = new int[arm.postDecisionStates()][];
    for (int post = 0; post < targets.length; post++) {
      targets[post] = new int[arm.chances(post).length];
      arm.targets(post, targets[post]);
    }
    this.stages =
        new double[2]
            [IntStream.rangeClosed(0, users)
                    .map(j -> posts.count(j) * states.count(users - j))
                    .max()
                    .orElseThrow()
                * inner];
  }

  /**
   * Replaces so many values of this class's next states by their means from its post-decision
   * states, and returns how many those are. There are no fewer post-decision states than states, so
   * working backwards overwrites nothing.
   */
  int average(double[] values, int length) {
    int before = states.count(users) * inner;
    int after = posts.count(users) * inner;
    for (int outer = length / before - 1; outer >= 0; outer--) {
      System.arraycopy(values, outer * before, stages[0], 0, before);
      for (int waiting = 1; waiting <= users; waiting++) {
        moveOneUser(waiting, stages[(waiting + 1) % 2], stages[waiting % 2], false);
      }
      System.arraycopy(stages[users % 2], 0, values, outer * after, after);
    }
    return length / before * after;
  }

  /**
   * The transpose of {@link #average}: replaces masses on this class's post-decision states by
   * those on its next states.
   */
  int spread(double[] masses, int length) {
    int before = posts.count(users) * inner;
    int after = states.count(users) * inner;
    for (int outer = 0; outer < length / before; outer++) {
      System.arraycopy(masses, outer * before, stages[users % 2], 0, before);
      for (int waiting = users; waiting >= 1; waiting--) {
        Arrays.fill(stages[(waiting + 1) % 2], 0);
        moveOneUser(waiting, stages[(waiting + 1) % 2], stages[waiting % 2], true);
      }
      System.arraycopy(stages[0], 0, masses, outer * after, after);
    }
    return length / before * after;
  }

  private void moveOneUser(int waiting, double[] moved, double[] unmoved, boolean forwards) {
    int[] insertion = insertions[users - waiting];
    int done = states.count(users - waiting);
    int doneAfter = states.count(users - waiting + 1);
    int width = arm.states();
    int out = 0;
    for (int highest = 0; highest < targets.length; highest++) {
      double[] chances = arm.chances(highest);
      int[] next = targets[highest];
      for (int rest = 0; rest < posts.below(waiting - 1, highest + 1); rest++) {
        for (int others = 0; others < done; others++, out += inner) {
          Arrays.fill(unmoved, out, forwards ? out : out + inner, 0);
          for (int outcome = 0; outcome < chances.length; outcome++) {
            int in = (rest * doneAfter + insertion[others * width + next[outcome]]) * inner;
            if (forwards) {
              addMultiple(chances[outcome], unmoved, out, moved, in);
            } else {
              addMultiple(chances[outcome], moved, in, unmoved, out);
            }
          }
        }
      }
    }
  }

  private void addMultiple(double factor, double[] source, int from, double[] target, int to) {
    for (int i = 0; i < inner; i++) {
      target[to + i] += factor * source[from + i];
    }
  }
}
