package whittle.internal.engine.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;
import whittle.internal.random.UniformMap;

/**
 * {@link ScalarKernel}'s arithmetic on the Vector API.
 *
 * <p>No vector is passed to or returned from a method here, although that repeats a few lines: if
 * the JIT declined to inline such a method, every vector would be allocated.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Long> LONGS =
      LongVector.SPECIES_PREFERRED.length() > GROUP
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;
  private static final int STEP = LONGS.length();

  /** Queue lengths that one counting pass covers. */
  private static final int SPAN = 4;

  /** A byte's count is exact for this many vectors. */
  private static final int MOST_VECTORS = 255;

  private final Lanes lanes;
  private final ScalarKernel scalar;

  /** Entry i: the lanes above the pass's i-th queue length. */
  private final int[] above = new int[SPAN];

  /** Each of a pass's sums of min(q, t), lane by lane. */
  private final long[] sums = new long[(SPAN + 1) * STEP];

  VectorKernel(Lanes lanes, int buffer) {
    this.lanes = lanes;
    this.scalar = new ScalarKernel(lanes, buffer);
  }

  @Override
  public Lanes lanes() {
    return lanes;
  }

  @Override
  public int mostMarks() {
    return STEP * lanes.perWord();
  }

  @Override
  public void drawBits(long[] state, long[] out, int words) {
    for (int generator = 0; generator < GROUP; generator += STEP) {
      drawBits(state, generator, out, words);
    }
  }

  private static void drawBits(long[] state, int generator, long[] out, int words) {
    LongVector s0 = LongVector.fromArray(LONGS, state, generator);
    LongVector s1 = LongVector.fromArray(LONGS, state, GROUP + generator);
    LongVector s2 = LongVector.fromArray(LONGS, state, 2 * GROUP + generator);
    LongVector s3 = LongVector.fromArray(LONGS, state, 3 * GROUP + generator);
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
    s0.intoArray(state, generator);
    s1.intoArray(state, GROUP + generator);
    s2.intoArray(state, 2 * GROUP + generator);
    s3.intoArray(state, 3 * GROUP + generator);
  }

  private long[] bits = new long[0];

  @Override
  public void drawUniform(long[] state, UniformMap map, long[] out, int words) {
    if (lanes.bits() == Short.SIZE) {
      drawBits(state, out, words);
      mapShorts(map, out, words);
      return;
    }
    if (bits.length < 2 * words) {
      bits = new long[2 * words];
    }
    drawBits(state, bits, 2 * words);
    for (int generator = 0; generator < GROUP; generator += STEP) {
      mapBytes(map, bits, generator, out, words);
    }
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

  private static void mapBytes(UniformMap map, long[] bits, int generator, long[] out, int words) {
    int multiplier = map.multiplier();
    int shift = map.shift();
    for (int i = generator; i < words; i += GROUP) {
      IntVector x = LongVector.fromArray(LONGS, bits, 2 * i - generator).reinterpretAsInts();
      IntVector y =
          LongVector.fromArray(LONGS, bits, 2 * i - generator + GROUP).reinterpretAsInts();
      IntVector a = x.and(0xFFFF).mul(multiplier).lanewise(LSHR, shift);
      IntVector b = x.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, shift - 8).and(0xFF00);
      IntVector c = y.and(0xFFFF).mul(multiplier).lanewise(LSHR, shift - 16).and(0xFF_0000);
      IntVector d =
          y.lanewise(LSHR, 16).mul(multiplier).lanewise(LSHR, shift - 24).and(0xFF00_0000);
      a.or(b).or(c).or(d).reinterpretAsLongs().intoArray(out, i);
    }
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
  public void mark(
      long[] queues, long[] service, int words, int low, int high, int amount, boolean first) {
    long fromLow = lanes.reaching(low);
    long pastHigh = lanes.reaching(high + 1);
    long tops = lanes.tops();
    long amounts = lanes.broadcast(amount);
    long keep = first ? 0 : -1;
    long down = lanes.bits() - 1L;
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, i);
      LongVector hit = queue.add(fromLow).lanewise(XOR, queue.add(pastHigh)).and(tops);
      LongVector marked = hit.sub(hit.lanewise(LSHR, down)).and(amounts);
      LongVector.fromArray(LONGS, service, i).and(keep).or(marked).intoArray(service, i);
    }
  }

  @Override
  public int advance(long[] queues, long[] service, long[] arrivals, int words) {
    long tops = lanes.tops();
    long down = lanes.bits() - 1L;
    LongVector union = LongVector.zero(LONGS);
    for (int i = 0; i < words; i += STEP) {
      LongVector left =
          LongVector.fromArray(LONGS, queues, i)
              .or(tops)
              .sub(LongVector.fromArray(LONGS, service, i));
      LongVector kept = left.and(tops);
      LongVector next =
          left.and(kept.sub(kept.lanewise(LSHR, down)))
              .add(LongVector.fromArray(LONGS, arrivals, i));
      next.intoArray(queues, i);
      union = union.or(next);
    }
    return lanes.union(union.reduceLanes(OR));
  }

  @Override
  public long clip(long[] queues, int words, int buffer) {
    long tops = lanes.tops();
    long full = lanes.broadcast(buffer);
    long evenLanes = lanes.evenLanes();
    long evenPairs = lanes.evenPairs();
    long width = lanes.bits();
    LongVector dropped = LongVector.zero(LONGS);
    for (int i = 0; i < words; i += STEP) {
      LongVector queue = LongVector.fromArray(LONGS, queues, i);
      LongVector over = queue.or(tops).sub(full);
      LongVector kept = over.and(tops);
      LongVector excess = over.and(kept.sub(kept.lanewise(LSHR, width - 1)));
      queue.sub(excess).intoArray(queues, i);
      LongVector pairs = excess.add(excess.lanewise(LSHR, width)).and(evenLanes);
      dropped = dropped.add(pairs.add(pairs.lanewise(LSHR, 2 * width)).and(evenPairs));
    }
    return ScalarKernel.sumHalves(dropped.reduceLanes(ADD));
  }

  /**
   * Counts without comparisons or masks: min(q, t + 1) - min(q, t) is 1 just where q is above t. So
   * each queue length costs one minimum and one addition. The sums may carry between lanes, because
   * their differences do not.
   */
  @Override
  public int count(long[] queues, int words, int limit, int[] histogram, int offset) {
    if (limit > 2 * STEP * lanes.perWord()) {
      return scalar.count(queues, words, limit, histogram, offset);
    }
    int left = words * lanes.perWord();
    for (int base = 0; ; base += SPAN) {
      countAbove(queues, words, base);
      for (int i = 0; i < SPAN; i++) {
        histogram[offset + base + i] = left - above[i];
        left = above[i];
        if (left == 0) {
          return base + i;
        }
      }
    }
  }

  private void countAbove(long[] queues, int words, int base) {
    for (int i = 0; i < SPAN; i++) {
      above[i] = 0;
    }
    for (int from = 0; from < words; from += MOST_VECTORS * STEP) {
      int to = Math.min(words, from + MOST_VECTORS * STEP);
      if (lanes.bits() == Byte.SIZE) {
        sumByteMinima(queues, from, to, base);
      } else {
        sumShortMinima(queues, from, to, base);
      }
      for (int i = 0; i < SPAN; i++) {
        above[i] += sumOfDifference(i);
      }
    }
  }

  private void sumByteMinima(long[] queues, int from, int to, int base) {
    // 128 would wrap; a queue of 127 has nobody above it either way.
    byte last = (byte) Math.min(base + SPAN, Byte.MAX_VALUE);
    LongVector sum0 = LongVector.zero(LONGS);
    LongVector sum1 = sum0;
    LongVector sum2 = sum0;
    LongVector sum3 = sum0;
    LongVector sum4 = sum0;
    for (int i = from; i < to; i += STEP) {
      ByteVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsBytes();
      sum0 = sum0.add(queue.min((byte) base).reinterpretAsLongs());
      sum1 = sum1.add(queue.min((byte) (base + 1)).reinterpretAsLongs());
      sum2 = sum2.add(queue.min((byte) (base + 2)).reinterpretAsLongs());
      sum3 = sum3.add(queue.min((byte) (base + 3)).reinterpretAsLongs());
      sum4 = sum4.add(queue.min(last).reinterpretAsLongs());
    }
    sum0.intoArray(sums, 0);
    sum1.intoArray(sums, STEP);
    sum2.intoArray(sums, 2 * STEP);
    sum3.intoArray(sums, 3 * STEP);
    sum4.intoArray(sums, 4 * STEP);
  }

  private void sumShortMinima(long[] queues, int from, int to, int base) {
    LongVector sum0 = LongVector.zero(LONGS);
    LongVector sum1 = sum0;
    LongVector sum2 = sum0;
    LongVector sum3 = sum0;
    LongVector sum4 = sum0;
    for (int i = from; i < to; i += STEP) {
      ShortVector queue = LongVector.fromArray(LONGS, queues, i).reinterpretAsShorts();
      sum0 = sum0.add(queue.min((short) base).reinterpretAsLongs());
      sum1 = sum1.add(queue.min((short) (base + 1)).reinterpretAsLongs());
      sum2 = sum2.add(queue.min((short) (base + 2)).reinterpretAsLongs());
      sum3 = sum3.add(queue.min((short) (base + 3)).reinterpretAsLongs());
      sum4 = sum4.add(queue.min((short) (base + 4)).reinterpretAsLongs());
    }
    sum0.intoArray(sums, 0);
    sum1.intoArray(sums, STEP);
    sum2.intoArray(sums, 2 * STEP);
    sum3.intoArray(sums, 3 * STEP);
    sum4.intoArray(sums, 4 * STEP);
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
