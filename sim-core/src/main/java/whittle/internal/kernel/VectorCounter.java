package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static whittle.internal.kernel.Kernel.KNOTS;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import org.jspecify.annotations.Nullable;

/**
 * The vector kernel's histogram. It needs no comparisons or masks, which JDK 17 compiles poorly:
 * min(q, t + 1) - min(q, t) is 1 just where q is above t, so each knot t costs one minimum and one
 * addition. The sums may carry between lanes, because their differences do not.
 *
 * <p>The first pass takes the caller's knots, and any later ones take every value in turn. Where
 * two knots lie apart, the difference gives only the total of the counts above each value between
 * them, and it is shared out evenly.
 */
final class VectorCounter {
  /** The largest difference that a byte holds. */
  private static final int FULL = 255;

  /** The words counted at a time, which is few enough for a byte to hold a count. */
  private static final int CHUNK = 128 * STEP;

  /** With AVX2's 16 registers, C2's own unrolling spills the sums. Two vectors at a time fit. */
  private static final boolean PAIRED = STEP < Kernel.COLUMNS;

  /** Not a constant, because C2 leaves a loop as it is only if it does not know the step. */
  private final int pair;

  private final Lanes lanes;

  /** Entry t: the lanes above t. All zero between calls. */
  private final int[] above;

  /** The last pass's last knot, and then this pass's knots. */
  private final int[] cuts = new int[KNOTS + 1];

  /** The sums of min(q, t) at those knots, lane by lane. */
  private final long[] sums = new long[(KNOTS + 1) * STEP];

  /** The last of them, added up over a pass's runs. */
  private final long[] carried = new long[STEP];

  private final VectorPlanes planes = new VectorPlanes();
  private final VectorSorter sorter = new VectorSorter(CHUNK);

  VectorCounter(Lanes lanes) {
    this.pair = 2 * STEP;
    this.lanes = lanes;
    this.above = new int[2 * STEP * lanes.perWord() + 1];
  }

  /** Returns the longest queue for which passes beat one increment per user. */
  int mostCounted() {
    return above.length - 1;
  }

  /** See {@link Kernel#count}. */
  int count(Span block, int limit, int @Nullable [] knots, int[] histogram, int offset) {
    int end = block.from() + block.length();
    for (int from = block.from(); from < end; from += CHUNK) {
      countAbove(block.array(), from, Math.min(end, from + CHUNK), limit, knots);
    }
    for (int i = 0, low = 0; knots != null && i < KNOTS; i++) {
      int high = Math.min(knots[i], limit);
      shareOut(low, high - low);
      low = high;
    }
    return takeCounts(block, histogram, offset);
  }

  /** See {@link Shortcut#BY_TABLE}. */
  int countByTable(Span block, int limit, int[] histogram, int offset) {
    for (int base = 0;
        base < limit && (base == 0 || above[base - 1] > 0);
        base += Shortcut.TABLE_VALUES) {
      planes.countAbove(block, base, above);
    }
    return takeCounts(block, histogram, offset);
  }

  /** See {@link Shortcut#CROWDED}. */
  int countCrowded(Span block, int limit, int[] histogram, int offset) {
    int end = block.from() + block.length();
    for (int from = block.from(); from < end; from += CHUNK) {
      int row = Math.min(CHUNK, end - from) / VectorSorter.ROWS;
      sorter.sort(block.array(), from, row);
      countSorted(row, limit);
    }
    return takeCounts(block, histogram, offset);
  }

  /**
   * A pass reads only the rows that have a value below its last knot. The rest are above them all.
   */
  private void countSorted(int row, int limit) {
    int rows = 0;
    Arrays.fill(carried, 0);
    for (int last = (limit - 1) % KNOTS + 1; last <= limit; last += KNOTS) {
      int base = Math.max(0, last - KNOTS);
      long joining = 0;
      for (; rows < VectorSorter.ROWS && sorter.least[rows] < last; rows++) {
        joining += lanes.broadcast(base) * (row / STEP);
      }
      for (int value = base; value < last; value++) {
        above[value] += (VectorSorter.ROWS - rows) * row * Long.BYTES;
      }
      if (rows > 0) {
        for (int i = 0; i <= KNOTS; i++) {
          cuts[i] = Math.min(base + i, last);
        }
        beginPass(joining);
        addRun(sorter.sorted, 0, rows * row);
      }
    }
  }

  /** Takes the sums at the first knot from the last pass, and adds so much to each word of them. */
  private void beginPass(long more) {
    for (int i = 0; i < STEP; i++) {
      sums[i] = carried[i] + more;
      carried[i] = 0;
    }
  }

  private int takeCounts(Span block, int[] histogram, int offset) {
    int left = block.length() * lanes.perWord();
    int queue = 0;
    for (; left > 0; queue++) {
      histogram[offset + queue] = left - above[queue];
      left = above[queue];
      above[queue] = 0;
    }
    return queue - 1;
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

  private void countAbove(long[] queues, int from, int to, int limit, int @Nullable [] knots) {
    Arrays.fill(carried, 0);
    for (int base = 0, left = 1; left > 0 && base < limit; base = cuts[KNOTS]) {
      int run = placeCuts(base, limit, knots, cuts);
      beginPass(0);
      // Only the first pass can need several runs, and there the sums before the first knot are 0.
      for (int at = from; at < to; at += run) {
        addRun(queues, at, Math.min(to, at + run));
      }
      left = above[cuts[KNOTS - 1]];
    }
  }

  /**
   * Places a pass's knots, and returns the words, in pairs of vectors, for which a byte holds their
   * differences.
   */
  static int placeCuts(int base, int limit, int @Nullable [] knots, int[] cuts) {
    int widest = 1;
    cuts[0] = base;
    for (int i = 0; i < KNOTS; i++) {
      cuts[i + 1] = Math.min(base == 0 && knots != null ? knots[i] : base + i + 1, limit);
      widest = Math.max(widest, cuts[i + 1] - cuts[i]);
    }
    return FULL / (2 * widest) * 2 * STEP;
  }

  private void addRun(long[] queues, int from, int to) {
    if (lanes.bits() == Byte.SIZE) {
      sumByteMinima(queues, from, to);
    } else {
      sumShortMinima(queues, from, to);
    }
    for (int i = 0; i < KNOTS; i++) {
      above[cuts[i]] += sumOfDifference(i);
    }
    for (int i = 0; i < STEP; i++) {
      carried[i] += sums[KNOTS * STEP + i];
    }
  }

  private void sumByteMinima(long[] queues, int from, int to) {
    byte cut1 = (byte) cuts[1];
    byte cut2 = (byte) cuts[2];
    byte cut3 = (byte) cuts[3];
    byte cut4 = (byte) cuts[4];
    byte cut5 = (byte) cuts[5];
    LongVector sum1 = LongVector.zero(LONGS);
    LongVector sum2 = sum1;
    LongVector sum3 = sum1;
    LongVector sum4 = sum1;
    LongVector sum5 = sum1;
    for (int i = from, step = PAIRED ? pair : STEP; i < to; i += step) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsBytes();
      sum1 = sum1.add(queue.min(cut1).reinterpretAsLongs());
      sum2 = sum2.add(queue.min(cut2).reinterpretAsLongs());
      sum3 = sum3.add(queue.min(cut3).reinterpretAsLongs());
      sum4 = sum4.add(queue.min(cut4).reinterpretAsLongs());
      sum5 = sum5.add(queue.min(cut5).reinterpretAsLongs());
      if (PAIRED) {
        queue = LongVector.fromArray(LONGS, queues, i + STEP).reinterpretAsBytes();
        sum1 = sum1.add(queue.min(cut1).reinterpretAsLongs());
        sum2 = sum2.add(queue.min(cut2).reinterpretAsLongs());
        sum3 = sum3.add(queue.min(cut3).reinterpretAsLongs());
        sum4 = sum4.add(queue.min(cut4).reinterpretAsLongs());
        sum5 = sum5.add(queue.min(cut5).reinterpretAsLongs());
      }
    }
    sum1.intoArray(sums, STEP);
    sum2.intoArray(sums, 2 * STEP);
    sum3.intoArray(sums, 3 * STEP);
    sum4.intoArray(sums, 4 * STEP);
    sum5.intoArray(sums, 5 * STEP);
  }

  private void sumShortMinima(long[] queues, int from, int to) {
    short cut1 = (short) cuts[1];
    short cut2 = (short) cuts[2];
    short cut3 = (short) cuts[3];
    short cut4 = (short) cuts[4];
    short cut5 = (short) cuts[5];
    LongVector sum1 = LongVector.zero(LONGS);
    LongVector sum2 = sum1;
    LongVector sum3 = sum1;
    LongVector sum4 = sum1;
    LongVector sum5 = sum1;
    for (int i = from; i < to; i += STEP) {
      ShortVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsShorts();
      sum1 = sum1.add(queue.min(cut1).reinterpretAsLongs());
      sum2 = sum2.add(queue.min(cut2).reinterpretAsLongs());
      sum3 = sum3.add(queue.min(cut3).reinterpretAsLongs());
      sum4 = sum4.add(queue.min(cut4).reinterpretAsLongs());
      sum5 = sum5.add(queue.min(cut5).reinterpretAsLongs());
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
