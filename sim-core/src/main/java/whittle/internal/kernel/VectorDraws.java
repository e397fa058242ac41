package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.ROL;
import static jdk.incubator.vector.VectorOperators.XOR;
import static whittle.internal.kernel.Kernel.GROUP;
import static whittle.internal.kernel.VectorKernel.HALF;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;
import static whittle.internal.kernel.VectorTables.SPECIES;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;
import whittle.internal.random.UniformMap;

/** The vector kernel's random numbers: lanes of {@link Generators}, and their map to arrivals. */
final class VectorDraws {
  private static final VectorSpecies<Integer> INTS = LONGS.withLanes(int.class);
  private static final long ODD_BYTES = ~Lanes.BYTES.evenLanes();

  private VectorDraws() {}

  static void drawBits(Span generators, long[] out, int words) {
    for (int generator = 0; generator < GROUP; generator += STEP) {
      drawLanes(generators, generator, out, words);
    }
  }

  private static void drawLanes(Span generators, int generator, long[] out, int words) {
    long[] state = generators.array();
    int at = generators.from() + generator;
    LongVector s0 = LongVector.fromArray(LONGS, state, at);
    LongVector s1 = LongVector.fromArray(LONGS, state, GROUP + at);
    LongVector next = LongVector.fromArray(LONGS, state, 2 * GROUP + at);
    LongVector s3 = LongVector.fromArray(LONGS, state, 3 * GROUP + at);
    for (int i = generator; i < words; i += GROUP) {
      LongVector sum = s0.add(s3);
      sum.lanewise(ROL, 23).add(s0).intoArray(out, i);
      s3 = s3.lanewise(XOR, s1);
      s0 = s0.lanewise(XOR, s3);
      LongVector later = s1.lanewise(LSHL, 17).lanewise(XOR, s1).lanewise(XOR, s0);
      s1 = next;
      next = later;
      s3 = s3.lanewise(ROL, 45);
    }
    s0.intoArray(state, at);
    s1.intoArray(state, GROUP + at);
    next.intoArray(state, 2 * GROUP + at);
    s3.intoArray(state, 3 * GROUP + at);
  }

  /** Draws as {@link Kernel#advanceUniform} does, and moves nobody. */
  static void drawShorts(Span generators, UniformMap map, int words, Draws draws) {
    drawBits(generators, draws.values, words);
    for (int column = 0; column < HALF; column += STEP) {
      mapShorts(map, column, words, draws.values, draws.columnMaxima);
    }
  }

  private static void mapShorts(UniformMap map, int column, int words, long[] out, long[] maxima) {
    int multiplier = map.multiplier();
    int shift = map.shift();
    ShortVector largest = LongVector.zero(LONGS).reinterpretAsShorts();
    for (int i = column; i < words; i += HALF) {
      IntVector draws = LongVector.fromArray(LONGS, out, i).reinterpretAsInts();
      IntVector even = draws.and(0xFFFF).mul(multiplier).lanewise(LSHR, shift);
      IntVector odd = draws.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, shift);
      LongVector values = even.or(odd.lanewise(LSHL, 16)).reinterpretAsLongs();
      values.intoArray(out, i);
      largest = largest.max(values.reinterpretAsShorts());
    }
    largest.reinterpretAsLongs().intoArray(maxima, column);
  }

  /**
   * Does {@link Kernel#advanceUniform} for one vector of each half of the generators. The draws
   * hide the wait for the chunk to come from memory. Its time goes by its instructions, so it draws
   * a step ahead and orders its operands such that C2 need copy few registers.
   */
  static void advanceBytes(
      Span generators,
      int generator,
      UniformMap map,
      Span chunk,
      ServiceMask mask,
      int rate,
      Draws draws) {
    long[] out = draws.values;
    long[] queues = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    long[] source = mask.words().array();
    int first = mask.words().from();
    boolean own = mask.isReadFrom(chunk);
    int shift = map.shift() - (Integer.SIZE - Byte.SIZE);
    ByteVector addend = ByteVector.broadcast(SPECIES, (byte) mask.addend());
    ByteVector least = ByteVector.broadcast(SPECIES, (byte) -rate);
    ByteVector none = ByteVector.zero(SPECIES);
    IntVector multiplier = IntVector.broadcast(INTS, map.multiplier());
    IntVector low = IntVector.broadcast(INTS, 0xFFFF);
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
    LongVector xDrawn = x0.add(x3).lanewise(ROL, 23).add(x0);
    LongVector yDrawn = y0.add(y3).lanewise(ROL, 23).add(y0);
    ByteVector largest = none;
    for (int i = generator; i < words; i += HALF) {
      IntVector x = xDrawn.reinterpretAsInts();
      // A carried vector is first used as a receiver. As an argument, C2 would allocate it.
      LongVector xShifted = x1.lanewise(LSHL, 17);
      x3 = x3.lanewise(XOR, x1);
      x0 = x3.lanewise(XOR, x0);
      LongVector xLater = x0.lanewise(XOR, x1.lanewise(XOR, xShifted));
      x1 = xNext;
      xNext = xLater;
      x3 = x3.lanewise(ROL, 45);
      xDrawn = x0.add(x3).lanewise(ROL, 23).add(x0);
      IntVector y = yDrawn.reinterpretAsInts();
      LongVector yShifted = y1.lanewise(LSHL, 17);
      y3 = y3.lanewise(XOR, y1);
      y0 = y3.lanewise(XOR, y0);
      LongVector yLater = y0.lanewise(XOR, y1.lanewise(XOR, yShifted));
      y1 = yNext;
      yNext = yLater;
      y3 = y3.lanewise(ROL, 45);
      yDrawn = y0.add(y3).lanewise(ROL, 23).add(y0);
      // The products' upper halves are paired first. Shifting each by its own count takes so many
      // registers that C2 spills the generators in some JVMs.
      IntVector a = x.and(low).mul(multiplier).lanewise(LSHR, 16);
      IntVector b = x.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, 16);
      IntVector c = y.and(low).mul(multiplier);
      IntVector d = y.lanewise(LSHR, 16).mul(multiplier);
      // AVX-512 does the three logical operations as one, and JDK 17 has no cheap masks for it.
      ShortVector even = c.lanewise(XOR, c.lanewise(XOR, a).and(low)).reinterpretAsShorts();
      ShortVector odd = d.lanewise(XOR, d.lanewise(XOR, b).and(low)).reinterpretAsShorts();
      LongVector evens = even.lanewise(LSHR, shift + 8).reinterpretAsLongs();
      LongVector packed = odd.lanewise(LSHR, shift).reinterpretAsLongs().and(ODD_BYTES).or(evens);
      packed.intoArray(out, i);
      ByteVector values = packed.reinterpretAsBytes();
      largest = largest.max(values);
      ByteVector queue = LongVector.fromArray(LONGS, queues, from + i).reinterpretAsBytes();
      ByteVector served =
          own ? queue : LongVector.fromArray(LONGS, source, first + i).reinterpretAsBytes();
      // The top bit alone is -128 if served and otherwise 0.
      ByteVector change = served.add(addend).and(Byte.MIN_VALUE).max(least);
      queue.add(change).max(none).add(values).reinterpretAsLongs().intoArray(queues, from + i);
    }
    x0.intoArray(state, at);
    x1.intoArray(state, GROUP + at);
    xNext.intoArray(state, 2 * GROUP + at);
    x3.intoArray(state, 3 * GROUP + at);
    y0.intoArray(state, at + HALF);
    y1.intoArray(state, GROUP + at + HALF);
    yNext.intoArray(state, 2 * GROUP + at + HALF);
    y3.intoArray(state, 3 * GROUP + at + HALF);
    largest.reinterpretAsLongs().intoArray(draws.columnMaxima, generator);
  }
}
