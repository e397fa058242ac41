package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.LongVector;

/** The vector kernel's passes that find who is served. */
final class VectorMarks {
  private VectorMarks() {}

  static void mark(Span block, long[] marks, long[] edges, int offset) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long edge0 = edges[offset];
    long edge1 = edges[offset + 1];
    long edge2 = edges[offset + 2];
    long edge3 = edges[offset + 3];
    long edge4 = edges[offset + 4];
    long edge5 = edges[offset + 5];
    long keep = offset == 0 ? 0 : -1;
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector.fromArray(LONGS, marks, i)
          .and(keep)
          .lanewise(XOR, queue.add(edge0))
          .lanewise(XOR, queue.add(edge1))
          .lanewise(XOR, queue.add(edge2))
          .lanewise(XOR, queue.add(edge3))
          .lanewise(XOR, queue.add(edge4))
          .lanewise(XOR, queue.add(edge5))
          .intoArray(marks, i);
    }
  }

  static int countEqual(Lanes lanes, Span block, int from, int to, int state) {
    long[] states = block.array();
    long wanted = lanes.broadcast(state);
    long tops = lanes.tops();
    long down = lanes.bits() - 1L;
    LongVector others = LongVector.zero(LONGS);
    for (int i = block.from() + from; i < block.from() + to; i += STEP) {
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

  static void markEqual(Lanes lanes, Span block, long[] marks, int from, int to, int state) {
    long[] states = block.array();
    int first = block.from();
    long wanted = lanes.broadcast(state);
    long lows = ~lanes.tops();
    for (int i = from; i < to; i += STEP) {
      LongVector.fromArray(LONGS, states, first + i)
          .lanewise(XOR, wanted)
          .add(lows)
          .lanewise(XOR, -1)
          .lanewise(XOR, LongVector.fromArray(LONGS, marks, i))
          .intoArray(marks, i);
    }
  }
}
