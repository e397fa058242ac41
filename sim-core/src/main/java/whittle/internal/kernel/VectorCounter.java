package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;

/**
 * The vector kernel's histogram. It needs no comparisons or masks, which JDK 17 compiles poorly:
 * min(q, t + 1) - min(q, t) is 1 just where q is above t, so each queue length costs one minimum
 * and one addition. The sums may carry between lanes, because their differences do not.
 */
final class VectorCounter {
  /** Queue lengths that one pass covers. */
  private static final int SPAN = 8;

  /** A byte's count is exact for this many vectors. */
  private static final int MOST_VECTORS = 255;

  private final Lanes lanes;

  /** Not a constant, so that C2 does not unroll the passes and spill their sixteen registers. */
  private final int stride;

  /** Entry t: the lanes above t. All zero between calls. */
  private final int[] above;

  /** The sums of min(q, t), lane by lane: the last pass's last, then this pass's. */
  private final long[] sums = new long[(SPAN + 1) * STEP];

  VectorCounter(Lanes lanes) {
    this.lanes = lanes;
    this.stride = STEP;
    this.above = new int[2 * STEP * lanes.perWord() + SPAN];
  }

  /** Returns the longest queue for which passes beat one increment per user. */
  int mostCounted() {
    return above.length - SPAN;
  }

  /** See {@link Kernel#count}. */
  int count(Span block, int limit, int[] histogram, int offset) {
    int end = block.from() + block.length();
    for (int from = block.from(); from < end; from += MOST_VECTORS * STEP) {
      countAbove(block.array(), from, Math.min(end, from + MOST_VECTORS * STEP), limit);
    }
    int left = block.length() * lanes.perWord();
    int queue = 0;
    for (; left > 0; queue++) {
      histogram[offset + queue] = left - above[queue];
      left = above[queue];
      above[queue] = 0;
    }
    return queue - 1;
  }

  private void countAbove(long[] queues, int from, int to, int limit) {
    LongVector.zero(LONGS).intoArray(sums, 0);
    for (int base = 0, left = 1; left > 0 && base < limit; base += SPAN) {
      if (lanes.bits() == Byte.SIZE) {
        sumByteMinima(queues, from, to, base);
      } else {
        sumShortMinima(queues, from, to, base);
      }
      for (int i = 0; i < SPAN; i++) {
        left = sumOfDifference(i);
        above[base + i] += left;
      }
      LongVector.fromArray(LONGS, sums, SPAN * STEP).intoArray(sums, 0);
    }
  }

  private void sumByteMinima(long[] queues, int from, int to, int base) {
    // 128 would wrap; no queue is above 127 either way.
    byte last = (byte) Math.min(base + SPAN, Byte.MAX_VALUE);
    LongVector sum1 = LongVector.zero(LONGS);
    LongVector sum2 = sum1;
    LongVector sum3 = sum1;
    LongVector sum4 = sum1;
    LongVector sum5 = sum1;
    LongVector sum6 = sum1;
    LongVector sum7 = sum1;
    LongVector sum8 = sum1;
    for (int i = from; i < to; i += stride) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsBytes();
      sum1 = sum1.add(queue.min((byte) (base + 1)).reinterpretAsLongs());
      sum2 = sum2.add(queue.min((byte) (base + 2)).reinterpretAsLongs());
      sum3 = sum3.add(queue.min((byte) (base + 3)).reinterpretAsLongs());
      sum4 = sum4.add(queue.min((byte) (base + 4)).reinterpretAsLongs());
      sum5 = sum5.add(queue.min((byte) (base + 5)).reinterpretAsLongs());
      sum6 = sum6.add(queue.min((byte) (base + 6)).reinterpretAsLongs());
      sum7 = sum7.add(queue.min((byte) (base + 7)).reinterpretAsLongs());
      sum8 = sum8.add(queue.min(last).reinterpretAsLongs());
    }
    sum1.intoArray(sums, STEP);
    sum2.intoArray(sums, 2 * STEP);
    sum3.intoArray(sums, 3 * STEP);
    sum4.intoArray(sums, 4 * STEP);
    sum5.intoArray(sums, 5 * STEP);
    sum6.intoArray(sums, 6 * STEP);
    sum7.intoArray(sums, 7 * STEP);
    sum8.intoArray(sums, 8 * STEP);
  }

  private void sumShortMinima(long[] queues, int from, int to, int base) {
    LongVector sum1 = LongVector.zero(LONGS);
    LongVector sum2 = sum1;
    LongVector sum3 = sum1;
    LongVector sum4 = sum1;
    LongVector sum5 = sum1;
    LongVector sum6 = sum1;
    LongVector sum7 = sum1;
    LongVector sum8 = sum1;
    for (int i = from; i < to; i += stride) {
      ShortVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsShorts();
      sum1 = sum1.add(queue.min((short) (base + 1)).reinterpretAsLongs());
      sum2 = sum2.add(queue.min((short) (base + 2)).reinterpretAsLongs());
      sum3 = sum3.add(queue.min((short) (base + 3)).reinterpretAsLongs());
      sum4 = sum4.add(queue.min((short) (base + 4)).reinterpretAsLongs());
      sum5 = sum5.add(queue.min((short) (base + 5)).reinterpretAsLongs());
      sum6 = sum6.add(queue.min((short) (base + 6)).reinterpretAsLongs());
      sum7 = sum7.add(queue.min((short) (base + 7)).reinterpretAsLongs());
      sum8 = sum8.add(queue.min((short) (base + 8)).reinterpretAsLongs());
    }
    sum1.intoArray(sums, STEP);
    sum2.intoArray(sums, 2 * STEP);
    sum3.intoArray(sums, 3 * STEP);
    sum4.intoArray(sums, 4 * STEP);
    sum5.intoArray(sums, 5 * STEP);
    sum6.intoArray(sums, 6 * STEP);
    sum7.intoArray(sums, 7 * STEP);
    sum8.intoArray(sums, 8 * STEP);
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
