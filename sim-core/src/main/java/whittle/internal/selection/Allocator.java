package whittle.internal.selection;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.Hypergeometric;

/** Turns an occupancy and a number of channels into how many of each cell are served. */
public final class Allocator {
  private final int[][] ranks;
  private final TieSplit split;
  private final double[] usersAtRank;

  /** Decides one tied cell's part of the channels left at the cut-off. */
  @FunctionalInterface
  private interface TieSplit {
    /** Returns how many of {@code inCell} users are among {@code channels} out of {@code tied}. */
    double served(double tied, double inCell, double channels);
  }

  private Allocator(RankTable table, TieSplit split) {
    this.ranks = table.ranks();
    this.split = split;
    this.usersAtRank = new double[table.size()];
  }

  /** Returns an allocator that serves a uniform subset of the tied users. */
  public static Allocator atRandom(RankTable table, UniformRandomProvider random) {
    return new Allocator(
        table,
        (tied, inCell, channels) ->
            (double) Hypergeometric.sample(random, (long) tied, (long) inCell, (long) channels));
  }

  /** Returns the fluid limit's allocator, which serves tied cells in proportion. */
  public static Allocator inProportion(RankTable table) {
    return new Allocator(table, (tied, inCell, channels) -> inCell * (channels / tied));
  }

  /** Overwrites {@code served} with the users of highest rank, as many as there are channels. */
  public void allocate(Occupancy present, double channels, Occupancy served) {
    int lowest = usersAtRank.length - 1;
    int highest = 0;
    for (int k = 0; k < ranks.length; k++) {
      double[] users = present.row(k);
      for (int queue = present.bottom(k); queue <= present.top(k); queue++) {
        if (users[queue] != 0) {
          int rank = ranks[k][queue];
          usersAtRank[rank] += users[queue];
          lowest = Math.min(lowest, rank);
          highest = Math.max(highest, rank);
        }
      }
    }
    int cutoff = highest;
    double left = channels;
    while (cutoff > lowest && usersAtRank[cutoff] < left) {
      left -= usersAtRank[cutoff--];
    }
    double tied = usersAtRank[cutoff];
    Arrays.fill(usersAtRank, Math.min(lowest, highest), highest + 1, 0);

    for (int k = 0; k < ranks.length; k++) {
      double[] users = present.row(k);
      double[] out = served.row(k);
      served.clear(k);
      for (int queue = present.bottom(k); queue <= present.top(k); queue++) {
        int rank = ranks[k][queue];
        if (rank > cutoff) {
          out[queue] = users[queue];
        } else if (rank == cutoff && users[queue] > 0 && left > 0) {
          out[queue] = left >= tied ? users[queue] : split.served(tied, users[queue], left);
          tied -= users[queue];
          left -= out[queue];
        }
      }
      served.fit(k, present.bottom(k), present.top(k));
    }
  }
}
