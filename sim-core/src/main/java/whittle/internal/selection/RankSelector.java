package whittle.internal.selection;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/** Chooses by rank. The users have been counted already, so this reads none of them. */
final class RankSelector implements Selector {
  private final Allocator allocator;
  private final UniformRandomProvider random;
  private final ServedRuns[] runs;
  private final int mostStates;

  public RankSelector(RankTable table, UniformRandomProvider random) {
    this.allocator = Allocator.atRandom(table, random);
    this.random = random;
    this.runs =
        Arrays.stream(table.ranks())
            .map(row -> new ServedRuns(row.length))
            .toArray(ServedRuns[]::new);
    this.mostStates = Arrays.stream(table.ranks()).mapToInt(row -> row.length).max().orElseThrow();
  }

  @Override
  public void choose(Occupancy present, long channels, Occupancy served) {
    allocator.allocate(present, (double) channels, served);
    for (int k = 0; k < runs.length; k++) {
      runs[k].serve(present.cells(k), served.cells(k), random);
    }
  }

  @Override
  public Marker marker() {
    return new RunMarker(runs, mostStates);
  }
}
