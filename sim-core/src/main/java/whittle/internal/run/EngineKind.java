package whittle.internal.run;

/** The engines that a run can have. */
public enum EngineKind {
  USERS,
  COUNTS
}
