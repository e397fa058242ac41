package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.LongVector;

/** The vector kernel's loops that write a service mask. */
final class VectorMasks {
  private VectorMasks() {}

  /** Applies one pass's thresholds, from the offset, to the bits of the mask that are kept. */
  static void applyThresholds(Span chunk, long[] mask, long[] addends, int offset, long keep) {
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    long addend0 = addends[offset];
    long addend1 = addends[offset + 1];
    long addend2 = addends[offset + 2];
    long addend3 = addends[offset + 3];
    long addend4 = addends[offset + 4];
    long addend5 = addends[offset + 5];

    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector.fromArray(LONGS, mask, i)
          .and(keep)
          .lanewise(XOR, queue.add(addend0))
          .lanewise(XOR, queue.add(addend1))
          .lanewise(XOR, queue.add(addend2))
          .lanewise(XOR, queue.add(addend3))
          .lanewise(XOR, queue.add(addend4))
          .lanewise(XOR, queue.add(addend5))
          .intoArray(mask, i);
    }
  }

  static int countEqual(Lanes lanes, Span chunk, int from, int to, int state) {
    long[] states = chunk.array();
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    long down = lanes.bits() - 1L;
    LongVector others = LongVector.zero(LONGS);
    for (int i = chunk.from() + from; i < chunk.from() + to; i += STEP) {
      others =
          others.add(
              LongVector.fromArray(LONGS, states, i)
                  .lanewise(XOR, wanted)
                  .add(tops - lanes.ones())
                  .and(tops)
                  .lanewise(LSHR, down));
    }
    long sums = others.reduceLanes(ADD);
    long pairs = (sums & Lanes.BYTES.evenLanes()) + (sums >>> Byte.SIZE & Lanes.BYTES.evenLanes());
    return (to - from) * lanes.perWord() - (int) ((pairs * Lanes.SHORTS.ones()) >>> 48);
  }

  static void toggleEqual(Lanes lanes, Span chunk, long[] mask, int from, int to, int state) {
    long[] states = chunk.array();
    int first = chunk.from();
    long wanted = lanes.broadcast(state);
    long lows = ~lanes.tops();
    for (int i = from; i < to; i += STEP) {
      LongVector.fromArray(LONGS, states, first + i)
          .lanewise(XOR, wanted)
          .add(lows)
          .lanewise(XOR, -1)
          .lanewise(XOR, LongVector.fromArray(LONGS, mask, i))
          .intoArray(mask, i);
    }
  }
}
