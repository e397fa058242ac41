package whittle.experiment;

/** The users engine's inner loops. The choice changes speed, never results. */
public enum KernelType {
  /** The vector kernel where the JVM compiles it, and otherwise the scalar one. */
  AUTO,
  /** The Vector API; needs {@code --add-modules jdk.incubator.vector}. */
  VECTOR,
  /** Plain Java. */
  SCALAR
}
