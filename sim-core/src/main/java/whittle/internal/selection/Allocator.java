package whittle.internal.selection;

/** Turns an occupancy and a number of channels into how many of each cell are served. */
@FunctionalInterface
public interface Allocator {
  /** Overwrites {@code served}. */
  void allocate(Occupancy present, double channels, Occupancy served);
}
