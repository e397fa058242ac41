package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static whittle.internal.kernel.Bins.EDGES;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;

/**
 * The vector kernel's histogram. It needs no comparisons or masks, which JDK 17 compiles poorly:
 * min(q, t + 1) - min(q, t) is 1 just where q is above t, so each bin edge t costs one minimum and
 * one addition. The sums may carry between lanes, because their differences do not.
 *
 * <p>The first pass takes the caller's {@link Bins}, and any later ones take every value in turn.
 * For a bin of several states, the difference gives only the total of the counts above each, and it
 * is shared out evenly.
 */
final class VectorCounter {
  /** The largest difference that a byte holds. */
  private static final int FULL = 255;

  /** The words counted at a time, which is few enough for a byte to hold a count. */
  private static final int PORTION = 128 * STEP;

  private final Lanes lanes;

  /** Entry t: the lanes above t. All zero between calls. */
  private final int[] above;

  /** The last pass's last bin edge, and then this pass's. */
  private final int[] edges = new int[EDGES + 1];

  /** The sums of min(q, t) at those, lane by lane. */
  private final long[] sums = new long[(EDGES + 1) * STEP];

  /** The last of them, added up over a pass. */
  private final long[] carried = new long[STEP];

  private final VectorSorter sorter = new VectorSorter(PORTION);

  VectorCounter(Lanes lanes) {

    this.lanes = lanes;
    this.above = new int[2 * STEP * lanes.perWord() + 1];
  }

  /** Returns the longest queue for which passes beat one increment per user. */
  int mostCounted() {
    return above.length - 1;
  }

  /** See {@link Kernel#count}. */
  void count(Span chunk, int ceiling, Bins bins, Histogram into) {
    int end = chunk.from() + chunk.length();
    for (int from = chunk.from(); from < end; from += PORTION) {
      countAbove(chunk.array(), from, Math.min(end, from + PORTION), ceiling, bins);
    }
    for (int i = 0, low = 0; i < EDGES; i++) {
      int high = Math.min(bins.edge(i), ceiling);
      shareOut(low, high - low);
      low = high;
    }
    takeCounts(chunk, into);
  }

  /**
   * Counts bytes exactly, and faster where few are far below the ceiling. The words are whole
   * vectors in each of the sorter's rows.
   */
  void countSorted(Span chunk, int ceiling, Histogram into) {
    int end = chunk.from() + chunk.length();
    for (int from = chunk.from(); from < end; from += PORTION) {
      int row = Math.min(PORTION, end - from) / VectorSorter.ROWS;
      sorter.sort(chunk.array(), from, row);
      countRows(row, ceiling);
    }
    takeCounts(chunk, into);
  }

  /**
   * A pass reads only the rows that have a value below its last bin edge. The rest are above them
   * all.
   */
  private void countRows(int row, int ceiling) {
    int rows = 0;
    Arrays.fill(carried, 0);
    for (int last = (ceiling - 1) % EDGES + 1; last <= ceiling; last += EDGES) {
      int base = Math.max(0, last - EDGES);
      long joining = 0;
      for (; rows < VectorSorter.ROWS && sorter.least[rows] < last; rows++) {
        joining += lanes.broadcast(base) * (row / STEP);
      }
      for (int value = base; value < last; value++) {
        above[value] += (VectorSorter.ROWS - rows) * row * Long.BYTES;
      }
      if (rows > 0) {
        for (int i = 0; i <= EDGES; i++) {
          edges[i] = Math.min(base + i, last);
        }
        beginPass(joining);
        addWords(sorter.sorted, 0, rows * row);
      }
    }
  }

  /**
   * Takes the sums at the first bin edge from the last pass, and adds so much to each word of them.
   */
  private void beginPass(long more) {
    for (int i = 0; i < STEP; i++) {
      sums[i] = carried[i] + more;
      carried[i] = 0;
    }
  }

  private void takeCounts(Span chunk, Histogram into) {
    int left = chunk.length() * lanes.perWord();
    int queue = 0;
    for (; left > 0; queue++) {
      into.counts[queue] = left - above[queue];
      left = above[queue];
      above[queue] = 0;
    }
    into.top = queue - 1;
  }

  private void shareOut(int low, int values) {
    if (values > 1) {
      int each = above[low] / values;
      int over = above[low] - each * values;
      for (int i = 0; i < values; i++) {
        above[low + i] = each + ((i - over) >>> 31);
      }
    }
  }

  private void countAbove(long[] queues, int from, int to, int ceiling, Bins bins) {
    Arrays.fill(carried, 0);
    for (int base = 0, left = 1; left > 0 && base < ceiling; base = edges[EDGES]) {
      int words = placeEdges(base, ceiling, bins);
      beginPass(0);
      // Only the first pass can need several runs, and there the sums before the first bin edge are
      // 0.
      for (int at = from; at < to; at += words) {
        addWords(queues, at, Math.min(to, at + words));
      }
      left = above[edges[EDGES - 1]];
    }
  }

  /** Places a pass's bin edges, and returns the words for which a byte holds their differences. */
  private int placeEdges(int base, int ceiling, Bins bins) {
    int widest = 1;
    edges[0] = base;
    for (int i = 0; i < EDGES; i++) {
      edges[i + 1] = Math.min(base == 0 ? bins.edge(i) : base + i + 1, ceiling);
      widest = Math.max(widest, edges[i + 1] - edges[i]);
    }
    return FULL / widest * STEP;
  }

  private void addWords(long[] queues, int from, int to) {
    if (lanes.bits() == Byte.SIZE) {
      sumByteMinima(queues, from, to);
    } else {
      sumShortMinima(queues, from, to);
    }
    for (int i = 0; i < EDGES; i++) {
      above[edges[i]] += sumOfDifference(i);
    }
    for (int i = 0; i < STEP; i++) {
      carried[i] += sums[EDGES * STEP + i];
    }
  }

  private void sumByteMinima(long[] queues, int from, int to) {
    byte edge1 = (byte) edges[1];
    byte edge2 = (byte) edges[2];
    byte edge3 = (byte) edges[3];
    byte edge4 = (byte) edges[4];
    byte edge5 = (byte) edges[5];
    LongVector sum1 = LongVector.zero(LONGS);
    LongVector sum2 = sum1;
    LongVector sum3 = sum1;
    LongVector sum4 = sum1;
    LongVector sum5 = sum1;
    for (int i = from; i < to; i += STEP) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsBytes();
      sum1 = sum1.add(queue.min(edge1).reinterpretAsLongs());
      sum2 = sum2.add(queue.min(edge2).reinterpretAsLongs());
      sum3 = sum3.add(queue.min(edge3).reinterpretAsLongs());
      sum4 = sum4.add(queue.min(edge4).reinterpretAsLongs());
      sum5 = sum5.add(queue.min(edge5).reinterpretAsLongs());
    }
    sum1.intoArray(sums, STEP);
    sum2.intoArray(sums, 2 * STEP);
    sum3.intoArray(sums, 3 * STEP);
    sum4.intoArray(sums, 4 * STEP);
    sum5.intoArray(sums, 5 * STEP);
  }

  private void sumShortMinima(long[] queues, int from, int to) {
    short edge1 = (short) edges[1];
    short edge2 = (short) edges[2];
    short edge3 = (short) edges[3];
    short edge4 = (short) edges[4];
    short edge5 = (short) edges[5];
    LongVector sum1 = LongVector.zero(LONGS);
    LongVector sum2 = sum1;
    LongVector sum3 = sum1;
    LongVector sum4 = sum1;
    LongVector sum5 = sum1;
    for (int i = from; i < to; i += STEP) {
      ShortVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsShorts();
      sum1 = sum1.add(queue.min(edge1).reinterpretAsLongs());
      sum2 = sum2.add(queue.min(edge2).reinterpretAsLongs());
      sum3 = sum3.add(queue.min(edge3).reinterpretAsLongs());
      sum4 = sum4.add(queue.min(edge4).reinterpretAsLongs());
      sum5 = sum5.add(queue.min(edge5).reinterpretAsLongs());
    }
    sum1.intoArray(sums, STEP);
    sum2.intoArray(sums, 2 * STEP);
    sum3.intoArray(sums, 3 * STEP);
    sum4.intoArray(sums, 4 * STEP);
    sum5.intoArray(sums, 5 * STEP);
  }

  /** Adds up the lanes of one sum less the sum before it. No lane is above 255. */
  private int sumOfDifference(int i) {
    LongVector counts =
        LongVector.fromArray(LONGS, sums, (i + 1) * STEP)
            .sub(LongVector.fromArray(LONGS, sums, i * STEP));
    long bytes = Lanes.BYTES.evenLanes();
    long quarters = counts.and(bytes).add(counts.lanewise(LSHR, 8).and(bytes)).reduceLanes(ADD);
    return (int) ((quarters * Lanes.SHORTS.ones()) >>> 48);
  }
}
