package whittle.experiment;

/** How a simulation moves its users. The engines have the same law, but not the same numbers. */
public enum EngineType {
  /** One queue per user; a slot takes O(N). */
  USERS,
  /** One count per class and queue length; a slot's cost does not grow with N. */
  COUNTS,
  /** The cheaper of the two, decided by the inputs alone. */
  AUTO
}
