package whittle.internal.selection;

import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.ServiceMask;

/**
 * The one seam at which a slot's served users are chosen. The engine asks once in each slot, and
 * its threads then have the choice written out, chunk by chunk, as they move the users.
 */
public interface Selector {
  /**
   * Chooses users for the channels, and overwrites {@code served} with their cells.
   *
   * @param counts exact, unless the policy has ranks and the engine bins them in a way that changes
   *     no choice
   */
  void select(Occupancy counts, long channels, Occupancy served);

  /** Returns a writer of the choice, for one thread. */
  MaskWriter maskWriter();

  /** Writes out the choice, chunk by chunk in the order of the users. */
  interface MaskWriter {
    /**
     * Turns to a class, at this thread's first chunk of it, which has these of its users before it.
     */
    default void begin(Chunk first, Cells before) {}

    /** Sets the mask for that class's next chunk. */
    void write(Chunk chunk, Kernel kernel, ServiceMask mask);
  }
}
