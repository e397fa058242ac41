package whittle.internal.rules;

import java.util.Optional;

/** Scores users, who are numbered from 0 through the classes in order. The M highest are served. */
@FunctionalInterface
public interface Scorer {
  /**
   * Scores some neighbours of one class. Each user is scored once in each slot, in order.
   *
   * @param states of the users from {@code first}, from its own entry 0
   * @param served by user: 1 if the last slot served it, and otherwise 0
   * @param scores by user: the last slot's, or at first 0, to be replaced by numbers that are not
   *     negative
   */
  void score(int userClass, int first, int count, int[] states, byte[] served, double[] scores);

  /** Returns a faster way to the same choice, if there is one. */
  default Optional<Screen> screen() {
    return Optional.empty();
  }
}
