package whittle.internal.kernel;

/**
 * One thread's kernels. They give the same bits, so work begins on the scalar one, and moves to the
 * vector one once that has passed its {@link Audition}.
 */
public final class KernelSet {
  private final boolean mayUseVectors;
  private final int states;
  private final Kernel[] kernels;
  private final boolean[] vector = new boolean[2];

  /** Makes kernels that can count so many states. */
  public KernelSet(boolean mayUseVectors, int states) {
    this.mayUseVectors = mayUseVectors;
    this.states = states;
    this.kernels =
        new Kernel[] {
          Kernels.create(false, Lanes.BYTES, states), Kernels.create(false, Lanes.SHORTS, states)
        };
  }

  public Kernel of(Lanes lanes) {
    int width = lanes.bits() / Short.SIZE;
    if (!vector[width] && mayUseVectors && Audition.of(lanes).hasPassed()) {
      vector[width] = true;
      kernels[width] = Kernels.create(true, lanes, states);
    }
    return kernels[width];
  }

  /** Returns whether a vector kernel has been handed out. */
  public boolean usedVectors() {
    return vector[0] || vector[1];
  }
}
