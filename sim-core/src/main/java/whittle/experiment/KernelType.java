package whittle.experiment;

/** The users engine's inner loops. The choice changes speed, never results. */
public enum KernelType {
  /** The scalar kernel at first, and in a long run the vector one once the JVM has compiled it. */
  AUTO,
  /**
   * The Vector API, after waiting for the compiler; needs {@code --add-modules
   * jdk.incubator.vector}.
   */
  VECTOR,
  /** Plain Java. */
  SCALAR
}
