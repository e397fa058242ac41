package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static whittle.internal.kernel.Kernel.KNOTS;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import org.jspecify.annotations.Nullable;

/**
 * Does {@link VectorCounter}'s work where one pass over bytes is all of it, as in a steady slot.
 * The sums stay in registers to the end, and the last knot takes no minimum.
 */
final class VectorKnots {

  private static final long BYTES = Lanes.BYTES.evenLanes();
  private static final long SHORTS = Lanes.SHORTS.evenLanes();

  /** Copying so few zeros is faster than filling them in. */
  private static final int[] NONE = new int[Byte.MAX_VALUE + 1];

  /** 0, and then the knots. */
  private final int[] cuts = new int[KNOTS + 1];

  /** Entry i: the sum of min(q, t) at cut i + 1, less that at cut i. */
  private final int[] totals = new int[KNOTS];

  /** See {@link Shortcut#AT_KNOTS}. For its words, 16 bits hold the sums of two bytes. */
  int count(Span block, int limit, int @Nullable [] knots, int[] histogram, int offset) {
    sum(block, VectorCounter.placeCuts(0, limit, knots, cuts));
    System.arraycopy(NONE, 0, histogram, offset, limit + 1);
    int left = block.length() * Long.BYTES;
    int top = 0;
    // A total is shared out evenly by putting lanes at the two cuts, and one between them.
    for (int i = 0; i < KNOTS && totals[i] > 0; i++) {
      int width = cuts[i + 1] - cuts[i];
      int beyond = totals[i] / width;
      histogram[offset + cuts[i]] += left - beyond - 1;
      histogram[offset + cuts[i] + totals[i] - beyond * width]++;
      left = beyond;
      top = cuts[i] + Math.min(width, totals[i]);
    }
    histogram[offset + top] += left;
    return top;
  }

  private void sum(Span block, int run) {
    long[] queues = block.array();
    int to = block.from() + block.length();
    byte cut1 = (byte) cuts[1];
    byte cut2 = (byte) cuts[2];
    byte cut3 = (byte) cuts[3];
    byte cut4 = (byte) cuts[4];
    LongVector zero = LongVector.zero(LONGS);
    ByteVector none = zero.reinterpretAsBytes();
    LongVector total1 = zero;
    LongVector total2 = zero;
    LongVector total3 = zero;
    LongVector total4 = zero;
    LongVector total5 = zero;
    for (int at = block.from(); at < to; at += run) {
      ByteVector sum1 = none;
      ByteVector sum2 = none;
      ByteVector sum3 = none;
      ByteVector sum4 = none;
      ByteVector sum5 = none;
      // The minima go in pairs. Were all taken of the queue, C2 would spill a sum with AVX2.
      for (int i = at, end = Math.min(to, at + run); i < end; i += STEP) {
        ByteVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsBytes();
        sum5 = sum5.add(queue);
        ByteVector high = queue.min(cut4);
        sum4 = sum4.add(high);
        sum3 = sum3.add(high.min(cut3));
        ByteVector low = queue.min(cut2);
        sum2 = sum2.add(low);
        sum1 = sum1.add(low.min(cut1));
      }
      LongVector part1 = sum1.reinterpretAsLongs();
      LongVector part2 = sum2.sub(sum1).reinterpretAsLongs();
      LongVector part3 = sum3.sub(sum2).reinterpretAsLongs();
      LongVector part4 = sum4.sub(sum3).reinterpretAsLongs();
      LongVector part5 = sum5.sub(sum4).reinterpretAsLongs();
      total1 = total1.add(part1.and(BYTES)).add(part1.lanewise(LSHR, 8).and(BYTES));
      total2 = total2.add(part2.and(BYTES)).add(part2.lanewise(LSHR, 8).and(BYTES));
      total3 = total3.add(part3.and(BYTES)).add(part3.lanewise(LSHR, 8).and(BYTES));
      total4 = total4.add(part4.and(BYTES)).add(part4.lanewise(LSHR, 8).and(BYTES));
      total5 = total5.add(part5.and(BYTES)).add(part5.lanewise(LSHR, 8).and(BYTES));
    }
    long halves1 = total1.and(SHORTS).add(total1.lanewise(LSHR, 16).and(SHORTS)).reduceLanes(ADD);
    long halves2 = total2.and(SHORTS).add(total2.lanewise(LSHR, 16).and(SHORTS)).reduceLanes(ADD);
    long halves3 = total3.and(SHORTS).add(total3.lanewise(LSHR, 16).and(SHORTS)).reduceLanes(ADD);
    long halves4 = total4.and(SHORTS).add(total4.lanewise(LSHR, 16).and(SHORTS)).reduceLanes(ADD);
    long halves5 = total5.and(SHORTS).add(total5.lanewise(LSHR, 16).and(SHORTS)).reduceLanes(ADD);
    // C2 has no room left here to inline Lanes.sumHalves.
    totals[0] = (int) (halves1 + (halves1 >>> Integer.SIZE));
    totals[1] = (int) (halves2 + (halves2 >>> Integer.SIZE));
    totals[2] = (int) (halves3 + (halves3 >>> Integer.SIZE));
    totals[3] = (int) (halves4 + (halves4 >>> Integer.SIZE));
    totals[4] = (int) (halves5 + (halves5 >>> Integer.SIZE));
  }
}
