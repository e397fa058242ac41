package whittle.internal.kernel;

/** Which kernel a run asks for. */
public enum KernelChoice {
  AUTO,
  VECTOR,
  SCALAR
}
