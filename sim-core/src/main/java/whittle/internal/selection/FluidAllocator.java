package whittle.internal.selection;

/** Serves fractions of all users, as a policy does in the fluid limit. It draws nothing. */
public interface FluidAllocator extends Allocator {
  /** Returns how many times coarser its rounding is than that of plain arithmetic. */
  double coarseness();

  /**
   * Returns, by class and state, the chance of service of a user who joined an empty cell.
   *
   * @param served what {@link #allocate} gave for these fractions
   */
  double[][] chancesIfEmpty(Occupancy present, double channels, Occupancy served);

  /** Returns a guess at a call's time, if that may outweigh moving the fractions. */
  default double nanos() {
    return 0;
  }
}
