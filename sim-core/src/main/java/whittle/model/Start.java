package whittle.model;

/** The users at slot 0. Channels and sources begin in their stationary laws. */
public enum Start {
  /** Every queue is empty, or every arm in state 0. */
  EMPTY,
  /** Every buffer is full, or every arm in its last state. */
  FULL,
  /** Queues follow the relaxed optimum's stationary law, as nearly as whole users can. */
  FIXED_POINT
}
