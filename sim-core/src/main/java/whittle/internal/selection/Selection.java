package whittle.internal.selection;

import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Marks;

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
    /** Turns to a class, at the strip that has these of its users before it. */
    default void begin(int userClass, Cells passed) {}

    /** Marks that class's next strip. */
    void mark(Strip strip, Kernel kernel, Marks marks);
  }
}
