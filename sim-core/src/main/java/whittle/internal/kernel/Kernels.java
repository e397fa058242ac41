package whittle.internal.kernel;

import java.util.Arrays;
import java.util.List;

/**
 * One thread's kernels, one for each width of lane. They follow the {@link KernelProvider}, if they
 * may use vectors.
 */
public final class Kernels {
  private final boolean mayUseVectors;
  private final int states;
  private final Kernel[] kernels;
  private final KernelLevel[] levels = {KernelLevel.SCALAR, KernelLevel.SCALAR};

  /** Makes kernels that can count so many states. */
  public Kernels(boolean mayUseVectors, int states) {
    this.mayUseVectors = mayUseVectors;
    this.states = states;
    kernels =
        new Kernel[] {
          new ScalarKernel(Lanes.BYTES, states), new ScalarKernel(Lanes.SHORTS, states)
        };
  }

  public Kernel of(Lanes lanes) {
    int width = lanes.bits() / Short.SIZE;
    KernelLevel ready = mayUseVectors ? KernelProvider.of(lanes).level() : KernelLevel.SCALAR;
    if (ready != levels[width]) {
      levels[width] = ready;
      kernels[width] = ready.create(lanes, states);
    }
    return kernels[width];
  }

  /**
   * Waits for the providers, so that {@link #of} allocates nothing more. Returns whether one chose
   * vectors.
   */
  public boolean prepare() {
    for (Lanes lanes : List.of(Lanes.BYTES, Lanes.SHORTS)) {
      KernelProvider.of(lanes).await();
      of(lanes);
    }
    return usedVectors();
  }

  public boolean usedVectors() {
    return Arrays.stream(levels).anyMatch(level -> level != KernelLevel.SCALAR);
  }
}
