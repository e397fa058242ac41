package whittle.internal.selection;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A rank policy in the fluid limit. */
public final class FluidRanks implements FluidAllocator {
  private final int[][] ranks;
  private final int lowestServed;
  private final RankAllocator allocator;

  public FluidRanks(RankTable table) {
    this.ranks = table.ranks();
    this.lowestServed = table.lowestServed();
    this.allocator = RankAllocator.inProportion(table);
  }

  @Override
  public void allocate(Occupancy present, double channels, Occupancy served) {
    allocator.allocate(present, channels, served);
  }

  @Override
  public double coarseness() {
    return 1;
  }

  @Override
  public double[][] chancesIfEmpty(Occupancy present, double channels, Occupancy served) {
    int cutoff =
        allocator.cutoff(present, channels) == lowestServed && lowestServed > 0
            ? lowestServed
            : IntStream.range(0, ranks.length)
                .flatMap(k -> served.cells(k).occupied().map(state -> ranks[k][state]))
                .min()
                .orElse(Integer.MAX_VALUE);
    return Arrays.stream(ranks)
        .map(row -> Arrays.stream(row).mapToDouble(rank -> rank >= cutoff ? 1 : 0).toArray())
        .toArray(double[][]::new);
  }
}
