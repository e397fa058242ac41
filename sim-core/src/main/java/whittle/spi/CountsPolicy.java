package whittle.spi;

/**
 * A policy that says how many users of each class and state are served. It runs at any N. Each
 * replication has an instance of its own, on one thread, so its fields are its memory.
 */
@FunctionalInterface
public interface CountsPolicy {
  /**
   * Decides one slot. Exactly {@code channels} users must be served, or under {@link
   * whittle.model.Scenario#atMost} no more. Both arrays are used again in the next slot.
   *
   * @param slot counted from 0, warm-up included
   * @param counts the users, by class and state
   * @param served of the same shape, and all 0: receives how many of those users are served
   */
  void serve(long slot, long channels, long[][] counts, long[][] served);
}
