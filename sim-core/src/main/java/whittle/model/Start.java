package whittle.model;

/** The queues at slot 0. */
public enum Start {
  /** Every queue is empty. */
  EMPTY,
  /** Every buffer is full. */
  FULL,
  /** Queues follow the relaxed optimum's stationary law, as nearly as whole users can. */
  FIXED_POINT
}
