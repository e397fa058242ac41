package whittle.internal.arm;

import java.util.Optional;

/**
 * What is known of an arm without looking at its transitions. Each fact saves work, and the
 * defaults claim none.
 */
public interface Structure {
  /**
   * A fixed rate and uniform arrivals, for which the index and the stationary laws have closed
   * forms.
   */
  record ClosedForm(int rate, int buffer) {}

  /**
   * A state is a queue length times the phases, plus a phase; service subtracts from the length,
   * and arrivals add to it.
   */
  record QueueLayout(int buffer, int phases) {}

  default Optional<ClosedForm> closedForm() {
    return Optional.empty();
  }

  default Optional<QueueLayout> queueLayout() {
    return Optional.empty();
  }

  /** Returns whether a state is a queue length and nothing else. */
  default boolean isPlainQueue() {
    return false;
  }

  /**
   * Returns a chain that no action changes and that holds all of the arm's long memory, such as a
   * queue's fading.
   */
  default Optional<Dynamics> exogenousChain() {
    return Optional.empty();
  }

  /**
   * Returns whether every state may be taken to lead to every other under some policy, so that no
   * start or action shuts a user out for good.
   */
  default boolean isCommunicating() {
    return false;
  }
}
