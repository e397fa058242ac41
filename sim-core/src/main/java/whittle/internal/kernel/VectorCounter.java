package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static whittle.internal.kernel.Bins.EDGES;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;

/**
 * The vector kernel's histogram. It needs no comparisons or masks, which JDK 17 compiles poorly:
 * min(q, t + 1) - min(q, t) is 1 just where q is above t, so each bin edge t costs one minimum and
 * one addition. The sums may overflow their bytes, because their differences do not. Short lanes
 * are read as bytes too: their upper ones are 0, and add nothing.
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

  private static final long EVEN = Lanes.BYTES.evenLanes();

  private final Lanes lanes;

  /** Entry t: the lanes above t. All zero between calls. */
  private final int[] above;

  /** The last pass's last bin edge, and then this pass's. */
  private final int[] edges = new int[EDGES + 1];

  /** By byte: the sum of min(q, t) at the last pass's last bin edge. */
  private final long[] carried = new long[STEP];

  /** For each bin edge, a vector of 16-bit parts of the sum at it less that at the one before. */
  private final long[] differences = new long[EDGES * STEP];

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
      int joining = 0;
      for (; rows < VectorSorter.ROWS && sorter.least[rows] < last; rows++) {
        joining += base * (row / STEP);
      }
      for (int value = base; value < last; value++) {
        above[value] += (VectorSorter.ROWS - rows) * row * Long.BYTES;
      }
      if (rows > 0) {
        for (int i = 0; i <= EDGES; i++) {
          edges[i] = Math.min(base + i, last);
        }
        pass(sorter.sorted, 0, rows * row, PORTION, joining);
      }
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
      pass(queues, from, to, placeEdges(base, ceiling, bins), 0);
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

  /**
   * Adds the lanes above each of the bin edges, in batches of so many words. Only a first pass may
   * need several, and nothing is carried into that.
   *
   * @param joining what words that the last pass did not read would have added to each carried byte
   */
  private void pass(long[] queues, int from, int to, int batch, int joining) {
    sumMinima(queues, from, to, batch, (byte) joining);
    for (int i = 0; i < EDGES; i++) {
      LongVector parts = LongVector.fromArray(LONGS, differences, i * STEP);
      long shorts = Lanes.SHORTS.evenLanes();
      above[edges[i]] +=
          (int)
              Lanes.sumHalves(
                  parts
                      .and(shorts)
                      .add(parts.lanewise(LSHR, Short.SIZE).and(shorts))
                      .reduceLanes(ADD));
    }
  }

  private void sumMinima(long[] queues, int from, int to, int batch, byte joining) {
    byte edge1 = (byte) edges[1];
    byte edge2 = (byte) edges[2];
    byte edge3 = (byte) edges[3];
    byte edge4 = (byte) edges[4];
    byte edge5 = (byte) edges[5];

    LongVector zero = LongVector.zero(LONGS);
    ByteVector none = zero.reinterpretAsBytes();
    ByteVector last = none;
    LongVector total1 = zero;
    LongVector total2 = zero;
    LongVector total3 = zero;
    LongVector total4 = zero;
    LongVector total5 = zero;

    for (int at = from; at < to; at += batch) {
      ByteVector sum1 = none;
      ByteVector sum2 = none;
      ByteVector sum3 = none;
      ByteVector sum4 = none;
      ByteVector sum5 = none;

      for (int i = at, end = Math.min(to, at + batch); i < end; i += STEP) {
        ByteVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsBytes();
        sum1 = sum1.add(queue.min(edge1));
        sum2 = sum2.add(queue.min(edge2));
        sum3 = sum3.add(queue.min(edge3));
        sum4 = sum4.add(queue.min(edge4));
        sum5 = sum5.add(queue.min(edge5));
      }
      ByteVector sum0 = LongVector.fromArray(LONGS, carried, 0).reinterpretAsBytes().add(joining);
      LongVector part1 = sum1.sub(sum0).reinterpretAsLongs();
      LongVector part2 = sum2.sub(sum1).reinterpretAsLongs();
      LongVector part3 = sum3.sub(sum2).reinterpretAsLongs();
      LongVector part4 = sum4.sub(sum3).reinterpretAsLongs();
      LongVector part5 = sum5.sub(sum4).reinterpretAsLongs();
      total1 = total1.add(part1.and(EVEN)).add(part1.lanewise(LSHR, Byte.SIZE).and(EVEN));
      total2 = total2.add(part2.and(EVEN)).add(part2.lanewise(LSHR, Byte.SIZE).and(EVEN));
      total3 = total3.add(part3.and(EVEN)).add(part3.lanewise(LSHR, Byte.SIZE).and(EVEN));
      total4 = total4.add(part4.and(EVEN)).add(part4.lanewise(LSHR, Byte.SIZE).and(EVEN));
      total5 = total5.add(part5.and(EVEN)).add(part5.lanewise(LSHR, Byte.SIZE).and(EVEN));
      last = last.add(sum5);
    }
    last.reinterpretAsLongs().intoArray(carried, 0);
    total1.intoArray(differences, 0);
    total2.intoArray(differences, STEP);
    total3.intoArray(differences, 2 * STEP);
    total4.intoArray(differences, 3 * STEP);
    total5.intoArray(differences, 4 * STEP);
  }
}
