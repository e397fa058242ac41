package whittle.internal.selection;

import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;

/** Decides which individual users a slot serves. */
public interface Selection {
  /**
   * Chooses as many users as there are channels, and overwrites {@code served} with their cells.
   */
  void choose(Occupancy present, long channels, Occupancy served);

  /** Returns a marker of the chosen users, for one thread. */
  Marker marker();

  /** Writes out the choice, strip by strip in the order of the users. */
  interface Marker {
    /** Marks a strip, given the users of its class's earlier strips, and adds its own to them. */
    void mark(Strip strip, Cells passed, Kernel kernel, Marks marks);
  }
}
