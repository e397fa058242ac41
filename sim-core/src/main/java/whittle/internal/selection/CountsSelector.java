package whittle.internal.selection;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** Chooses by cell. The users have been counted already, so this reads none of them. */
final class CountsSelector implements Selector {
  private final Allocator allocator;
  private final UniformRandomProvider random;
  private final ServedIntervals[] intervals;
  private final int mostStates;

  /** Takes each class's number of states. */
  CountsSelector(Allocator allocator, int[] states, UniformRandomProvider random) {
    this.allocator = allocator;
    this.random = random;
    this.intervals =
        Arrays.stream(states).mapToObj(ServedIntervals::new).toArray(ServedIntervals[]::new);
    this.mostStates = Arrays.stream(states).max().orElseThrow();
  }

  @Override
  public void select(Occupancy counts, long channels, Occupancy served) {
    allocator.allocate(counts, (double) channels, served);
    for (int k = 0; k < intervals.length; k++) {
      intervals[k].serve(counts.cells(k), served.cells(k), random);
    }
  }

  @Override
  public MaskWriter maskWriter() {
    return new IntervalMaskWriter(intervals, mostStates);
  }
}
