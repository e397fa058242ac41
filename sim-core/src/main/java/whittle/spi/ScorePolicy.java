package whittle.spi;

/**
 * A policy that gives each user a score. The M highest are served, and the tie rule decides between
 * equal ones. Each replication has an instance of its own, on one thread, so its fields are its
 * memory. Users keep their numbers, which run from 0 through the classes in order, or through a
 * roster's rows. {@link Context#classes} has each one's class.
 */
@FunctionalInterface
public interface ScorePolicy {
  /**
   * Scores one slot. The arrays are by user, and are used again in the next slot.
   *
   * @param slot counted from 0, warm-up included
   * @param states without fading or bursts, the queue lengths
   * @param served 1 for a user who was served in the last slot, and otherwise 0
   * @param scores the last slot's, or at first 0: receives any finite numbers
   */
  void score(long slot, int[] states, byte[] served, double[] scores);

  /**
   * Returns the score at or below which users are left idle, under {@link
   * whittle.model.Scenario#atMost}. It is asked after each {@link #score}. By default nobody is.
   */
  default double idleAtOrBelow() {
    return Double.NEGATIVE_INFINITY;
  }
}
