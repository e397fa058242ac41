package whittle.internal.kernel;

import java.util.List;
import java.util.stream.Stream;

/** One thread's kernels, one for each width of lane. */
public final class KernelSet {
  private final Kernel bytes;
  private final Kernel shorts;

  /** Makes kernels that can count so many states. */
  public KernelSet(boolean mayUseVectors, int states) {
    bytes =
        mayUseVectors
            ? new MixedKernel(Lanes.BYTES, states)
            : new ScalarKernel(Lanes.BYTES, states);
    shorts =
        mayUseVectors
            ? new MixedKernel(Lanes.SHORTS, states)
            : new ScalarKernel(Lanes.SHORTS, states);
  }

  public Kernel of(Lanes lanes) {
    return lanes.bits() == Byte.SIZE ? bytes : shorts;
  }

  /** Waits until the vector passes are compiled and judged. Returns whether they will be used. */
  public boolean prepare() {
    boolean ready = false;
    for (Kernel kernel : List.of(bytes, shorts)) {
      ready |= kernel instanceof MixedKernel mixed && mixed.prepare();
    }
    return ready;
  }

  /** Returns whether some pass has run on vectors. */
  public boolean usedVectors() {
    return Stream.of(bytes, shorts)
        .anyMatch(kernel -> kernel instanceof MixedKernel mixed && mixed.usedVectors());
  }
}
