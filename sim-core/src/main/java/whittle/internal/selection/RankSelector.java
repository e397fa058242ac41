package whittle.internal.selection;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** Chooses by rank. The users have been counted already, so this reads none of them. */
final class RankSelector implements Selector {
  private final Allocator allocator;
  private final UniformRandomProvider random;
  private final ServedIntervals[] intervals;
  private final int mostStates;

  public RankSelector(RankTable table, UniformRandomProvider random) {
    this.allocator = Allocator.atRandom(table, random);
    this.random = random;
    this.intervals =
        Arrays.stream(table.ranks())
            .map(row -> new ServedIntervals(row.length))
            .toArray(ServedIntervals[]::new);
    this.mostStates = Arrays.stream(table.ranks()).mapToInt(row -> row.length).max().orElseThrow();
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
    return new RankMaskWriter(intervals, mostStates);
  }
}
