package whittle.internal.engine;

import java.util.List;
import whittle.internal.selection.Occupancy;

/** Advances a population slot by slot. A step allocates nothing. */
public interface Engine extends AutoCloseable {
  /** Returns the users of each class at each queue length. Each step changes it in place. */
  Occupancy occupancy();

  /** Serves exactly M users, adds arrivals, and writes the slot into the ledger. */
  void step(Ledger ledger);

  /** Returns each class's packet delays since the last call, or nothing if none is followed. */
  default List<DelayTally> takeDelays() {
    return List.of();
  }

  /** Ends the engine's threads. */
  @Override
  void close();
}
