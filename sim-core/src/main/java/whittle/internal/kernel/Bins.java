package whittle.internal.kernel;

import java.util.Arrays;

/**
 * The bin edges of a count: a few rising states. Users above the last one are counted where they
 * are. Between 0 and the first, or two neighbours, users may be counted at other states of that
 * bin, as long as their number and the sum of their states stay right. So any function that is
 * linear within each bin keeps its sum, as in linear binning.
 */
public final class Bins {
  /** The bin edges that one pass over the users takes. */
  public static final int EDGES = 5;

  /** Leaves no state within a bin. It must not be changed. */
  public static final Bins EXACT = new Bins();

  private final int[] edges = new int[EDGES];

  /** Begins as {@link #EXACT}. */
  public Bins() {
    Arrays.setAll(edges, i -> i + 1);
  }

  public int edge(int index) {
    return edges[index];
  }

  /** Moves one bin edge. They must rise, at least until the highest state. */
  public void setEdge(int index, int state) {
    edges[index] = state;
  }
}
