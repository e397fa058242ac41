package whittle.internal.engine;

import java.util.List;
import whittle.internal.selection.Occupancy;

/** Advances a population slot by slot. A step allocates nothing. */
public interface Engine extends AutoCloseable {
  /**
   * Returns the users of each class in each state. It holds until the next step, and must not be
   * changed. Asking may take a pass over the users.
   */
  Occupancy occupancy();

  /**
   * Serves the users whom the policy chooses, moves everyone, and writes the slot into the ledger.
   */
  void step(Ledger ledger);

  /** Returns each class's packet delays since the last call, or nothing if none is followed. */
  default List<DelayCounts> takeDelays() {
    return List.of();
  }

  /** Returns whether the vector kernel has done any of the work. */
  default boolean usedVectors() {
    return false;
  }

  /** Ends the engine's threads. */
  @Override
  void close();
}
