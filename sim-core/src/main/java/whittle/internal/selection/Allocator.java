package whittle.internal.selection;

/** Turns an occupancy and a number of channels into how many of each cell are served. */
@FunctionalInterface
public interface Allocator {
  /** Overwrites {@code served}. */
  void allocate(Occupancy present, double channels, Occupancy served);

  /**
   * Says in which slot of an episode the next calls are. Without this, each call is in the slot
   * after the last one's.
   */
  default void stayAt(int slot) {}
}
