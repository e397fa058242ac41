package whittle.model;

/**
 * All that a scheduler sees of one queue.
 *
 * @param rate the most packets that it can send in this slot
 * @param on whether its source is on
 */
public record QueueState(int queue, int rate, boolean on) {}
