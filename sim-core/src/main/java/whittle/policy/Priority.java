package whittle.policy;

/** A user's priority, from its class and state alone. Higher is served first. */
@FunctionalInterface
public interface Priority {
  /**
   * Returns a finite priority; equal values tie.
   *
   * @param userClass the class, counted from 0
   * @param queue the queue length, from 0 to the buffer; or else the state
   */
  double of(int userClass, int queue);
}
