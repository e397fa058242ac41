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
 * The vector kernel's service, arrivals and drops. With its other bits set, a lane of the mask
 * reads as -1 if served and otherwise as the lane's largest value. As a floor under the served
 * queue, it does the work of the Vector API's masks, which JDK 17 compiles poorly.
 */
final class VectorAdvancer {
  /** For so many vectors, 16 bits hold the drops of two bytes. */
  private static final int CLIPPED = 256;

  private VectorAdvancer() {}

  static long clipBytes(Span chunk, int buffer) {
    int end = chunk.from() + chunk.length();
    long dropped = 0;
    for (int from = chunk.from(); from < end; from += CLIPPED * STEP) {
      dropped += clipSomeBytes(chunk.array(), from, Math.min(CLIPPED * STEP, end - from), buffer);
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

  static long clipShorts(Span chunk, int buffer) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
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

  static int advanceBytes(Span chunk, Span mask, long addend, int amount, long[] arrivals) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    long[] source = mask.array();
    int first = mask.from();
    long lows = ~Lanes.BYTES.tops();
    ByteVector longest = LongVector.zero(LONGS).reinterpretAsBytes();
    for (int i = 0; i < words; i += STEP) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsBytes();
      ByteVector floor =
          LongVector.fromArray(LONGS, source, first + i).add(addend).or(lows).reinterpretAsBytes();
      ByteVector left = queue.sub((byte) amount).max(floor).max((byte) 0).min(queue);
      LongVector next = left.reinterpretAsLongs().add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      longest = longest.max(next.reinterpretAsBytes());
    }
    return longest.reduceLanes(MAX);
  }

  static int advanceShorts(Span chunk, Span mask, long addend, int amount, long[] arrivals) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    long[] source = mask.array();
    int first = mask.from();
    long lows = ~Lanes.SHORTS.tops();
    ShortVector longest = LongVector.zero(LONGS).reinterpretAsShorts();
    for (int i = 0; i < words; i += STEP) {
      ShortVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsShorts();
      ShortVector floor =
          LongVector.fromArray(LONGS, source, first + i).add(addend).or(lows).reinterpretAsShorts();
      ShortVector left = queue.sub((short) amount).max(floor).max((short) 0).min(queue);
      LongVector next = left.reinterpretAsLongs().add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      longest = longest.max(next.reinterpretAsShorts());
    }
    return longest.reduceLanes(MAX);
  }
}
