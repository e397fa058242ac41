package whittle.internal.engine.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;
import whittle.internal.random.UniformMap;

/**
 * {@link ScalarKernel}'s arithmetic on the Vector API.
 *
 * <p>No vector is passed to or returned from a method here, although that repeats a few lines: if
 * the JIT declined to inline such a method, every vector would be allocated.
 */
final class VectorKernel implements Kernel {
  private static final int HALF = GROUP / 2;
  static final VectorSpecies<Long> LONGS =
      LongVector.SPECIES_PREFERRED.length() > HALF
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;
  static final int STEP = LONGS.length();

  private final Lanes lanes;
  private final VectorCounter counter;
  private final ScalarKernel scalar;

  VectorKernel(Lanes lanes, int buffer) {
    this.lanes = lanes;
    this.counter = new VectorCounter(lanes);
    this.scalar = new ScalarKernel(lanes, buffer);
  }

  @Override
  public Lanes lanes() {
    return lanes;
  }

  @Override
  public int mostMarks() {
    return STEP * lanes.perWord() / 2;
  }

  @Override
  public void drawBits(Span generators, long[] out, int words) {
    for (int generator = 0; generator < GROUP; generator += STEP) {
      drawBits(generators, generator, out, words);
    }
  }

  private static void drawBits(Span generators, int generator, long[] out, int words) {
    long[] state = generators.array();
    int at = generators.from() + generator;
    LongVector s0 = LongVector.fromArray(LONGS, state, at);
    LongVector s1 = LongVector.fromArray(LONGS, state, GROUP + at);
    LongVector s2 = LongVector.fromArray(LONGS, state, 2 * GROUP + at);
    LongVector s3 = LongVector.fromArray(LONGS, state, 3 * GROUP + at);
    for (int i = generator; i < words; i += GROUP) {
      LongVector sum = s0.add(s3);
      sum.lanewise(LSHL, 23).or(sum.lanewise(LSHR, 41)).add(s0).intoArray(out, i);
      LongVector shifted = s1.lanewise(LSHL, 17);
      s2 = s2.lanewise(XOR, s0);
      s3 = s3.lanewise(XOR, s1);
      s1 = s1.lanewise(XOR, s2);
      s0 = s0.lanewise(XOR, s3);
      s2 = s2.lanewise(XOR, shifted);
      s3 = s3.lanewise(LSHL, 45).or(s3.lanewise(LSHR, 19));
    }
    s0.intoArray(state, at);
    s1.intoArray(state, GROUP + at);
    s2.intoArray(state, 2 * GROUP + at);
    s3.intoArray(state, 3 * GROUP + at);
  }

  @Override
  public boolean drawUniform(Span generators, UniformMap map, Span block, long[] out) {
    if (lanes.bits() == Short.SIZE) {
      int words = block.length();
      drawBits(generators, out, words);
      mapShorts(map, out, words);
      return findAtLeast(out, 0, words, map.bound()) < words;
    }
    long reached = 0;
    for (int generator = 0; generator < HALF; generator += STEP) {
      reached |= drawBytes(generators, generator, map, block, out);
    }
    return (reached & lanes.tops()) != 0;
  }

  private static void mapShorts(UniformMap map, long[] out, int words) {
    int multiplier = map.multiplier();
    int shift = map.shift();
    for (int i = 0; i < words; i += STEP) {
      IntVector draws = LongVector.fromArray(LONGS, out, i).reinterpretAsInts();
      IntVector even = draws.and(0xFFFF).mul(multiplier).lanewise(LSHR, shift);
      IntVector odd = draws.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, shift);
      even.or(odd.lanewise(LSHL, 16)).reinterpretAsLongs().intoArray(out, i);
    }
  }

  /** Draws and maps in one loop, so the bits never reach memory. Rejections set a top bit. */
  private static long drawBytes(
      Span generators, int generator, UniformMap map, Span block, long[] out) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    int multiplier = map.multiplier();
    int shift = map.shift();
    long reaching = Lanes.BYTES.reaching(map.bound());
    long[] state = generators.array();
    int at = generators.from() + generator;
    LongVector x0 = LongVector.fromArray(LONGS, state, at);
    LongVector x1 = LongVector.fromArray(LONGS, state, GROUP + at);
    LongVector x2 = LongVector.fromArray(LONGS, state, 2 * GROUP + at);
    LongVector x3 = LongVector.fromArray(LONGS, state, 3 * GROUP + at);
    LongVector y0 = LongVector.fromArray(LONGS, state, at + HALF);
    LongVector y1 = LongVector.fromArray(LONGS, state, GROUP + at + HALF);
    LongVector y2 = LongVector.fromArray(LONGS, state, 2 * GROUP + at + HALF);
    LongVector y3 = LongVector.fromArray(LONGS, state, 3 * GROUP + at + HALF);
    LongVector reached = LongVector.zero(LONGS);
    for (int i = generator; i < words; i += HALF) {
      LongVector xSum = x0.add(x3);
      IntVector x = xSum.lanewise(LSHL, 23).or(xSum.lanewise(LSHR, 41)).add(x0).reinterpretAsInts();
      LongVector xShifted = x1.lanewise(LSHL, 17);
      x2 = x2.lanewise(XOR, x0);
      x3 = x3.lanewise(XOR, x1);
      x1 = x1.lanewise(XOR, x2);
      x0 = x0.lanewise(XOR, x3);
      x2 = x2.lanewise(XOR, xShifted);
      x3 = x3.lanewise(LSHL, 45).or(x3.lanewise(LSHR, 19));
      LongVector ySum = y0.add(y3);
      IntVector y = ySum.lanewise(LSHL, 23).or(ySum.lanewise(LSHR, 41)).add(y0).reinterpretAsInts();
      LongVector yShifted = y1.lanewise(LSHL, 17);
      y2 = y2.lanewise(XOR, y0);
      y3 = y3.lanewise(XOR, y1);
      y1 = y1.lanewise(XOR, y2);
      y0 = y0.lanewise(XOR, y3);
      y2 = y2.lanewise(XOR, yShifted);
      y3 = y3.lanewise(LSHL, 45).or(y3.lanewise(LSHR, 19));
      IntVector a = x.and(0xFFFF).mul(multiplier).lanewise(LSHR, shift);
      IntVector b = x.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, shift - 8).and(0xFF00);
      IntVector c = y.and(0xFFFF).mul(multiplier).lanewise(LSHR, shift - 16).and(0xFF_0000);
      IntVector d =
          y.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, shift - 24).and(0xFF00_0000);
      LongVector values = a.or(b).or(c).or(d).reinterpretAsLongs();
      values.intoArray(out, i);
      // A queue never has its top bit set, so this only brings it into the cache.
      reached = reached.or(values.add(reaching).or(LongVector.fromArray(LONGS, queues, from + i)));
    }
    x0.intoArray(state, at);
    x1.intoArray(state, GROUP + at);
    x2.intoArray(state, 2 * GROUP + at);
    x3.intoArray(state, 3 * GROUP + at);
    y0.intoArray(state, at + HALF);
    y1.intoArray(state, GROUP + at + HALF);
    y2.intoArray(state, 2 * GROUP + at + HALF);
    y3.intoArray(state, 3 * GROUP + at + HALF);
    return reached.reduceLanes(OR);
  }

  @Override
  public int findAtLeast(long[] values, int from, int words, int limit) {
    long reaching = lanes.reaching(limit);
    long tops = lanes.tops();
    for (int i = from; i < words; i += STEP) {
      if (LongVector.fromArray(LONGS, values, i).add(reaching).and(tops).compare(NE, 0).anyTrue()) {
        return i & -GROUP;
      }
    }
    return words;
  }

  @Override
  public void mark(Span block, long[] service, long[] edges, int offset, int amount) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long edge0 = edges[offset];
    long edge1 = edges[offset + 1];
    long edge2 = edges[offset + 2];
    long edge3 = edges[offset + 3];
    long edge4 = edges[offset + 4];
    long edge5 = edges[offset + 5];
    long tops = lanes.tops();
    long amounts = lanes.broadcast(amount);
    long keep = offset == 0 ? 0 : -1;
    long down = lanes.bits() - 1L;
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector odd =
          queue
              .add(edge0)
              .lanewise(XOR, queue.add(edge1))
              .lanewise(XOR, queue.add(edge2))
              .lanewise(XOR, queue.add(edge3))
              .lanewise(XOR, queue.add(edge4))
              .lanewise(XOR, queue.add(edge5))
              .and(tops);
      LongVector marked = odd.sub(odd.lanewise(LSHR, down)).and(amounts);
      LongVector.fromArray(LONGS, service, i).and(keep).lanewise(XOR, marked).intoArray(service, i);
    }
  }

  @Override
  public int advance(Span block, long[] service, long[] arrivals) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long tops = lanes.tops();
    long down = lanes.bits() - 1L;
    LongVector union = LongVector.zero(LONGS);
    for (int i = 0; i < words; i += STEP) {
      LongVector left =
          LongVector.fromArray(LONGS, queues, from + i)
              .or(tops)
              .sub(LongVector.fromArray(LONGS, service, i));
      LongVector kept = left.and(tops);
      LongVector next =
          left.and(kept.sub(kept.lanewise(LSHR, down)))
              .add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      union = union.or(next);
    }
    return lanes.union(union.reduceLanes(OR));
  }

  @Override
  public int advanceWithEdge(Span block, long edge, int amount, long[] arrivals) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long tops = lanes.tops();
    long amounts = lanes.broadcast(amount);
    long down = lanes.bits() - 1L;
    LongVector union = LongVector.zero(LONGS);
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector served = queue.add(edge).and(tops);
      LongVector left = queue.or(tops).sub(served.sub(served.lanewise(LSHR, down)).and(amounts));
      LongVector kept = left.and(tops);
      LongVector next =
          left.and(kept.sub(kept.lanewise(LSHR, down)))
              .add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, from + i);
      union = union.or(next);
    }
    return lanes.union(union.reduceLanes(OR));
  }

  @Override
  public long clip(Span block, int buffer) {
    long[] queues = block.array();
    int from = block.from();
    int words = block.length();
    long tops = lanes.tops();
    long full = lanes.broadcast(buffer);
    long evenLanes = lanes.evenLanes();
    long evenPairs = lanes.evenPairs();
    long width = lanes.bits();
    LongVector dropped = LongVector.zero(LONGS);
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, from + i);
      LongVector over = queue.or(tops).sub(full);
      LongVector kept = over.and(tops);
      LongVector excess = over.and(kept.sub(kept.lanewise(LSHR, width - 1)));
      queue.sub(excess).intoArray(queues, from + i);
      LongVector pairs = excess.add(excess.lanewise(LSHR, width)).and(evenLanes);
      dropped = dropped.add(pairs.add(pairs.lanewise(LSHR, 2 * width)).and(evenPairs));
    }
    return ScalarKernel.sumHalves(dropped.reduceLanes(ADD));
  }

  @Override
  public int count(Span block, int limit, int[] histogram, int offset) {
    return limit > counter.mostCounted()
        ? scalar.count(block, limit, histogram, offset)
        : counter.count(block, histogram, offset);
  }
}
