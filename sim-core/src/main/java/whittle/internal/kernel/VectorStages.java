package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.ROL;
import static jdk.incubator.vector.VectorOperators.XOR;
import static whittle.internal.kernel.Kernel.EVEN_DRAWS;
import static whittle.internal.kernel.Kernel.GROUP;
import static whittle.internal.kernel.VectorKernel.HALF;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import whittle.internal.random.UniformMap;

/**
 * {@link Kernel#advanceUniform} on bytes for AVX2, as loops that each fit its 16 registers and that
 * C2 unrolls. {@link VectorDraws#advanceBytes} does it in one loop, which needs more.
 */
final class VectorStages {
  private VectorStages() {}

  /**
   * Draws so many words from one vector of each half of the generators. Those of the second half
   * come after all those of the first.
   */
  static void draw(Span generators, int generator, int words, long[] out) {
    long[] state = generators.array();
    int at = generators.from() + generator;
    LongVector x0 = LongVector.fromArray(LONGS, state, at);
    LongVector x1 = LongVector.fromArray(LONGS, state, GROUP + at);
    LongVector xNext = LongVector.fromArray(LONGS, state, 2 * GROUP + at);
    LongVector x3 = LongVector.fromArray(LONGS, state, 3 * GROUP + at);
    LongVector y0 = LongVector.fromArray(LONGS, state, at + HALF);
    LongVector y1 = LongVector.fromArray(LONGS, state, GROUP + at + HALF);
    LongVector yNext = LongVector.fromArray(LONGS, state, 2 * GROUP + at + HALF);
    LongVector y3 = LongVector.fromArray(LONGS, state, 3 * GROUP + at + HALF);
    for (int i = generator; i < words; i += HALF) {
      LongVector x = x0.add(x3).lanewise(ROL, 23).add(x0);
      x3 = x3.lanewise(XOR, x1);
      x0 = x0.lanewise(XOR, x3);
      LongVector xLater = x1.lanewise(LSHL, 17).lanewise(XOR, x1).lanewise(XOR, x0);
      x1 = xNext;
      xNext = xLater;
      x3 = x3.lanewise(ROL, 45);
      LongVector y = y0.add(y3).lanewise(ROL, 23).add(y0);
      y3 = y3.lanewise(XOR, y1);
      y0 = y0.lanewise(XOR, y3);
      LongVector yLater = y1.lanewise(LSHL, 17).lanewise(XOR, y1).lanewise(XOR, y0);
      y1 = yNext;
      yNext = yLater;
      y3 = y3.lanewise(ROL, 45);
      x.intoArray(out, i);
      y.intoArray(out, words + i);
    }
    x0.intoArray(state, at);
    x1.intoArray(state, GROUP + at);
    xNext.intoArray(state, 2 * GROUP + at);
    x3.intoArray(state, 3 * GROUP + at);
    y0.intoArray(state, at + HALF);
    y1.intoArray(state, GROUP + at + HALF);
    yNext.intoArray(state, 2 * GROUP + at + HALF);
    y3.intoArray(state, 3 * GROUP + at + HALF);
  }

  /** Takes the rate from each marked queue, down to 0. */
  static void serve(Span block, Span marks, long edge, int rate) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long[] marked = marks.array();
    int first = marks.from();
    long tops = Lanes.BYTES.tops();
    byte least = (byte) -rate;
    for (int i = 0; i < words; i += STEP) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsBytes();
      // A mark is now -128 if served and otherwise 0.
      ByteVector served =
          LongVector.fromArray(LONGS, marked, first + i).add(edge).and(tops).reinterpretAsBytes();
      queue.add(served.max(least)).max((byte) 0).reinterpretAsLongs().intoArray(queues, from + i);
    }
  }

  /** Serves the queues above a length, and adds the arrivals into which it turns the draws. */
  static void arrive(UniformMap map, Span block, int highestIdle, int rate, long[] draws) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    int multiplier = map.multiplier();
    byte least = (byte) -rate;
    byte idle = (byte) highestIdle;
    // Each of an int's four arrivals is shifted straight to its own byte.
    IntVector none = LongVector.zero(LONGS).reinterpretAsInts();
    IntVector toFirst = none.add(map.shift());
    IntVector toSecond = none.add(map.shift() - Byte.SIZE);
    IntVector toThird = none.add(map.shift() - 2 * Byte.SIZE);
    IntVector toFourth = none.add(map.shift() - 3 * Byte.SIZE);
    VectorMask<Byte> odd =
        LongVector.broadcast(LONGS, Lanes.BYTES.evenLanes()).reinterpretAsBytes().eq((byte) 0);
    VectorMask<Byte> upper =
        LongVector.broadcast(LONGS, EVEN_DRAWS).reinterpretAsBytes().eq((byte) 0);
    ByteVector largest = LongVector.zero(LONGS).reinterpretAsBytes();
    ByteVector largestBeside = largest;
    for (int i = 0; i < words; i += STEP) {
      IntVector x = LongVector.fromArray(LONGS, draws, i).reinterpretAsInts();
      IntVector y = LongVector.fromArray(LONGS, draws, words + i).reinterpretAsInts();
      ByteVector a = x.and(0xFFFF).mul(multiplier).lanewise(LSHR, toFirst).reinterpretAsBytes();
      ByteVector b =
          x.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, toSecond).reinterpretAsBytes();
      ByteVector first = a.blend(b, odd);
      ByteVector c = y.and(0xFFFF).mul(multiplier).lanewise(LSHR, toThird).reinterpretAsBytes();
      ByteVector d =
          y.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, toFourth).reinterpretAsBytes();
      ByteVector values = first.blend(c.blend(d, odd), upper);
      values.reinterpretAsLongs().intoArray(draws, i);
      // Two vectors make up the columns, so their maxima take turns.
      ByteVector latest = largest.max(values);
      largest = largestBeside;
      largestBeside = latest;
      ByteVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsBytes();
      ByteVector left = queue.blend(queue.add(least).max((byte) 0), queue.compare(GT, idle));
      left.add(values).reinterpretAsLongs().intoArray(queues, from + i);
    }
    largest.reinterpretAsLongs().intoArray(draws, words);
    largestBeside.reinterpretAsLongs().intoArray(draws, words + STEP);
  }
}
