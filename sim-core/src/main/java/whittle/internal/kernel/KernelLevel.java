package whittle.internal.kernel;

/** The kernels, from the slowest. */
public enum KernelLevel {
  SCALAR,
  VECTOR,
  /** Also looks bytes up by shuffling a vector, which some processors with AVX-512 cannot do. */
  VECTOR_WITH_SHUFFLES;

  /** Returns a kernel for one thread, which can count so many states. */
  public Kernel create(Lanes lanes, int states) {
    if (this == SCALAR) {
      return new ScalarKernel(lanes, states);
    }
    try {
      // By name, so that nothing else needs the incubator module to compile or to load.
      return Class.forName(Kernel.class.getPackageName() + ".VectorKernel")
          .asSubclass(Kernel.class)
          .getDeclaredConstructor(Lanes.class, int.class, boolean.class)
          .newInstance(lanes, states, this == VECTOR_WITH_SHUFFLES);
    } catch (ReflectiveOperationException missing) {
      throw new LinkageError("the vector kernel could not be loaded", missing);
    }
  }
}
