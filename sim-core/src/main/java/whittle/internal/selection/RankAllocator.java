package whittle.internal.selection;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.random.Hypergeometric;

/** Serves the cells of highest rank, which it finds by counting users over ranks. */
public final class RankAllocator implements Allocator {
  private final int[][] ranks;
  private final int lowestServed;
  private final TieSplit split;
  private final double[] usersAtRank;

  // What the last search for the cut-off found there.
  private double channelsAtCutoff;
  private double usersAtCutoff;

  /** Decides one tied cell's part of the channels left at the cut-off. */
  @FunctionalInterface
  private interface TieSplit {
    /** Returns how many of {@code inCell} users are among {@code channels} out of {@code tied}. */
    double served(double tied, double inCell, double channels);
  }

  private RankAllocator(RankTable table, TieSplit split) {
    this.ranks = table.ranks();
    this.lowestServed = table.lowestServed();
    this.split = split;
    this.usersAtRank = new double[table.size() + 1];
  }

  /** Returns an allocator that serves a uniform subset of the tied users. */
  public static RankAllocator atRandom(RankTable table, UniformRandomProvider random) {
    return new RankAllocator(
        table,
        (tied, inCell, channels) ->
            (double) Hypergeometric.sample(random, (long) tied, (long) inCell, (long) channels));
  }

  /** Returns the fluid limit's allocator, which serves tied cells in proportion. */
  public static RankAllocator inProportion(RankTable table) {
    return new RankAllocator(table, (tied, inCell, channels) -> inCell * (channels / tied));
  }

  /**
   * Returns the lowest rank that the channels reach, of those that may be served. This draws
   * nothing.
   */
  public int cutoff(Occupancy present, double channels) {
    int lowest = usersAtRank.length - 1;
    int highest = 0;
    for (int k = 0; k < ranks.length; k++) {
      Cells users = present.cells(k);
      for (int state = users.bottom(); state <= users.top(); state++) {
        if (users.get(state) != 0) {
          int rank = ranks[k][state];
          usersAtRank[rank] += users.get(state);
          lowest = Math.min(lowest, rank);
          highest = Math.max(highest, rank);
        }
      }
    }
    int cutoff = Math.max(highest, lowestServed);
    double left = channels;
    while (cutoff > Math.max(lowest, lowestServed) && usersAtRank[cutoff] < left) {
      left -= usersAtRank[cutoff--];
    }
    channelsAtCutoff = left;
    usersAtCutoff = usersAtRank[cutoff];
    Arrays.fill(usersAtRank, Math.min(lowest, highest), highest + 1, 0);
    return cutoff;
  }

  @Override
  public void allocate(Occupancy present, double channels, Occupancy served) {
    int cutoff = cutoff(present, channels);
    double left = channelsAtCutoff;
    double tied = usersAtCutoff;

    for (int k = 0; k < ranks.length; k++) {
      Cells users = present.cells(k);
      Cells out = served.cells(k);
      out.clear();
      for (int state = users.bottom(); state <= users.top(); state++) {
        double inCell = users.get(state);
        if (inCell > 0 && ranks[k][state] > cutoff) {
          out.add(state, inCell);
        } else if (inCell > 0 && ranks[k][state] == cutoff && left > 0) {
          double part = left >= tied ? inCell : split.served(tied, inCell, left);
          out.add(state, part);
          tied -= inCell;
          left -= part;
        }
      }
    }
  }
}
