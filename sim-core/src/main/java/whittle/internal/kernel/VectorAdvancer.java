package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;

/**
 * The vector kernel's service, arrivals and drops. With its other bits set, a mark reads as -1 if
 * served and otherwise as the lane's largest value. As a floor under the served queue, it does the
 * work of a mask.
 */
final class VectorAdvancer {
  /** For so many vectors, 16 bits hold the drops of two bytes. */
  private static final int CLIPPED = 256;

  private VectorAdvancer() {}

  static long clipBytes(Span block, int buffer) {
    int end = block.from() + block.length();
    long dropped = 0;
    for (int from = block.from(); from < end; from += CLIPPED * STEP) {
      dropped += clipSomeBytes(block.array(), from, Math.min(CLIPPED * STEP, end - from), buffer);
    }
    return dropped;
  }

  private static long clipSomeBytes(long[] queues, int from, int words, int buffer) {
    long evens = Lanes.BYTES.evenLanes();
    LongVector pairs = LongVector.zero(LONGS);
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector kept = queue.reinterpretAsBytes().min((byte) buffer).reinterpretAsLongs();
      kept.intoArray(queues, from + i);
      LongVector excess = queue.sub(kept);
      pairs = pairs.add(excess.add(excess.lanewise(LSHR, Byte.SIZE)).and(evens));
    }
    long halves = Lanes.BYTES.evenPairs();
    return Lanes.sumHalves(
        pairs.and(halves).add(pairs.lanewise(LSHR, Short.SIZE).and(halves)).reduceLanes(ADD));
  }

  static long clipShorts(Span block, int buffer) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long evens = Lanes.SHORTS.evenLanes();
    LongVector dropped = LongVector.zero(LONGS);
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector kept = queue.reinterpretAsShorts().min((short) buffer).reinterpretAsLongs();
      kept.intoArray(queues, from + i);
      LongVector excess = queue.sub(kept);
      dropped = dropped.add(excess.add(excess.lanewise(LSHR, Short.SIZE)).and(evens));
    }
    return Lanes.sumHalves(dropped.reduceLanes(ADD));
  }

  static int advanceBytes(Span block, Span marks, long edge, int amount, long[] arrivals) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long[] marked = marks.array();
    int first = marks.from();
    long lows = ~Lanes.BYTES.tops();
    ByteVector longest = LongVector.zero(LONGS).reinterpretAsBytes();
    for (int i = 0; i < words; i += STEP) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsBytes();
      ByteVector floor =
          LongVector.fromArray(LONGS, marked, first + i).add(edge).or(lows).reinterpretAsBytes();
      ByteVector left = queue.sub((byte) amount).max(floor).max((byte) 0).min(queue);
      LongVector next = left.reinterpretAsLongs().add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      longest = longest.max(next.reinterpretAsBytes());
    }
    return longest.reduceLanes(MAX);
  }

  static int advanceShorts(Span block, Span marks, long edge, int amount, long[] arrivals) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long[] marked = marks.array();
    int first = marks.from();
    long lows = ~Lanes.SHORTS.tops();
    ShortVector longest = LongVector.zero(LONGS).reinterpretAsShorts();
    for (int i = 0; i < words; i += STEP) {
      ShortVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsShorts();
      ShortVector floor =
          LongVector.fromArray(LONGS, marked, first + i).add(edge).or(lows).reinterpretAsShorts();
      ShortVector left = queue.sub((short) amount).max(floor).max((short) 0).min(queue);
      LongVector next = left.reinterpretAsLongs().add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      longest = longest.max(next.reinterpretAsShorts());
    }
    return longest.reduceLanes(MAX);
  }
}
