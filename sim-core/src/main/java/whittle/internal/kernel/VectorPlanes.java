package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;
import static whittle.internal.kernel.VectorTables.BYTES;
import static whittle.internal.kernel.VectorTables.SPECIES;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;

/**
 * Counts the bytes above each of 16 values in one pass. A table turns a byte into eight bits, which
 * say whether it is above each of eight values. Full adders then sum all those bits at once, into
 * planes: plane k has bit k of every sum.
 */
final class VectorPlanes {
  /** A step of the adders takes four vectors, and leaves one of four times their weight. */
  private static final int FOUR = 4 * STEP;

  /** A byte holds the sums of so many words. */
  private static final int MOST_WORDS = 128 * STEP;

  /** Entry {@code BYTES + d} has its lowest d bits set. */
  private static final byte[] BITS = new byte[2 * BYTES];

  /** Where the carries begin, after the planes. */
  private static final int CARRIES = Byte.SIZE * STEP;

  static {
    for (int d = 0; BYTES + d < BITS.length; d++) {
      BITS[BYTES + d] = (byte) ((1 << Math.min(d, Byte.SIZE)) - 1);
    }
  }

  // For each half of the values: eight planes, and then the carries that are still to be added.
  private final long[] lower = new long[CARRIES + MOST_WORDS / 4];
  private final long[] upper = lower.clone();

  /**
   * Sets the 16 entries of {@code above} from the base, which is at most 16 less than a table's
   * length. The words are whole steps, with no byte beyond a table.
   */
  void countAbove(Span block, int base, int[] above) {
    lookUpAndAdd(block, base);
    int carries = block.length() / 4;
    for (int word = carries; word % FOUR != 0; word++) {
      lower[CARRIES + word] = 0;
      upper[CARRIES + word] = 0;
    }
    addCarries(lower, carries);
    addCarries(upper, carries);
    transpose(lower);
    transpose(upper);
    sumBytes(lower, above, base);
    sumBytes(upper, above, base + Byte.SIZE);
  }

  /** Fills the first two planes of each half, and leaves a carry for every four vectors. */
  private void lookUpAndAdd(Span block, int base) {
    long[] states = block.array();
    int from = block.from();
    int words = block.length() / 4;
    long[] lows = lower;
    long[] highs = upper;
    ByteVector low = ByteVector.fromArray(SPECIES, BITS, BYTES - base);
    ByteVector high = ByteVector.fromArray(SPECIES, BITS, BYTES - base - Byte.SIZE);
    LongVector low0 = LongVector.zero(LONGS);
    LongVector low1 = low0;
    LongVector high0 = low0;
    LongVector high1 = low0;
    for (int i = 0; i < words; i += STEP) {
      ByteVector p = LongVector.fromArray(LONGS, states, from + 4 * i).reinterpretAsBytes();
      ByteVector q = LongVector.fromArray(LONGS, states, from + 4 * i + STEP).reinterpretAsBytes();
      ByteVector r =
          LongVector.fromArray(LONGS, states, from + 4 * i + 2 * STEP).reinterpretAsBytes();
      ByteVector s =
          LongVector.fromArray(LONGS, states, from + 4 * i + 3 * STEP).reinterpretAsBytes();
      LongVector a = p.selectFrom(low).reinterpretAsLongs();
      LongVector b = q.selectFrom(low).reinterpretAsLongs();
      LongVector c = r.selectFrom(low).reinterpretAsLongs();
      LongVector d = s.selectFrom(low).reinterpretAsLongs();
      LongVector first = a.and(b).or(a.or(b).and(low0));
      low0 = low0.lanewise(XOR, a).lanewise(XOR, b);
      LongVector second = c.and(d).or(c.or(d).and(low0));
      low0 = low0.lanewise(XOR, c).lanewise(XOR, d);
      first.and(second).or(first.or(second).and(low1)).intoArray(lows, CARRIES + i);
      low1 = low1.lanewise(XOR, first).lanewise(XOR, second);
      a = p.selectFrom(high).reinterpretAsLongs();
      b = q.selectFrom(high).reinterpretAsLongs();
      c = r.selectFrom(high).reinterpretAsLongs();
      d = s.selectFrom(high).reinterpretAsLongs();
      first = a.and(b).or(a.or(b).and(high0));
      high0 = high0.lanewise(XOR, a).lanewise(XOR, b);
      second = c.and(d).or(c.or(d).and(high0));
      high0 = high0.lanewise(XOR, c).lanewise(XOR, d);
      first.and(second).or(first.or(second).and(high1)).intoArray(highs, CARRIES + i);
      high1 = high1.lanewise(XOR, first).lanewise(XOR, second);
    }
    low0.intoArray(lows, 0);
    low1.intoArray(lows, STEP);
    high0.intoArray(highs, 0);
    high1.intoArray(highs, STEP);
  }

  /** Fills the other six planes. */
  private static void addCarries(long[] planes, int words) {
    LongVector p2 = LongVector.zero(LONGS);
    LongVector p3 = p2;
    LongVector p4 = p2;
    LongVector p5 = p2;
    LongVector p6 = p2;
    LongVector p7 = p2;
    for (int i = CARRIES; i < CARRIES + words; i += FOUR) {
      LongVector a = LongVector.fromArray(LONGS, planes, i);
      LongVector b = LongVector.fromArray(LONGS, planes, i + STEP);
      LongVector c = LongVector.fromArray(LONGS, planes, i + 2 * STEP);
      LongVector d = LongVector.fromArray(LONGS, planes, i + 3 * STEP);
      LongVector first = a.and(b).or(a.or(b).and(p2));
      p2 = p2.lanewise(XOR, a).lanewise(XOR, b);
      LongVector second = c.and(d).or(c.or(d).and(p2));
      p2 = p2.lanewise(XOR, c).lanewise(XOR, d);
      LongVector into4 = first.and(second).or(first.or(second).and(p3));
      p3 = p3.lanewise(XOR, first).lanewise(XOR, second);
      LongVector into5 = into4.and(p4);
      p4 = p4.lanewise(XOR, into4);
      LongVector into6 = into5.and(p5);
      p5 = p5.lanewise(XOR, into5);
      p7 = p7.or(into6.and(p6));
      p6 = p6.lanewise(XOR, into6);
    }
    p2.intoArray(planes, 2 * STEP);
    p3.intoArray(planes, 3 * STEP);
    p4.intoArray(planes, 4 * STEP);
    p5.intoArray(planes, 5 * STEP);
    p6.intoArray(planes, 6 * STEP);
    p7.intoArray(planes, 7 * STEP);
  }

  /** Moves bit j of each byte of plane k to bit k of plane j, which then holds sums as bytes. */
  private static void transpose(long[] planes) {
    LongVector p0 = LongVector.fromArray(LONGS, planes, 0 * STEP);
    LongVector p1 = LongVector.fromArray(LONGS, planes, 1 * STEP);
    LongVector p2 = LongVector.fromArray(LONGS, planes, 2 * STEP);
    LongVector p3 = LongVector.fromArray(LONGS, planes, 3 * STEP);
    LongVector p4 = LongVector.fromArray(LONGS, planes, 4 * STEP);
    LongVector p5 = LongVector.fromArray(LONGS, planes, 5 * STEP);
    LongVector p6 = LongVector.fromArray(LONGS, planes, 6 * STEP);
    LongVector p7 = LongVector.fromArray(LONGS, planes, 7 * STEP);
    long bits = 0x0F0F_0F0F_0F0F_0F0FL;
    // Planes four apart swap some bits, and are then interleaved to bring the next pairs four
    // apart.
    for (int distance = 4; distance > 0; distance /= 2, bits ^= bits << distance) {
      LongVector moved0 = p0.lanewise(LSHR, distance).lanewise(XOR, p4).and(bits);
      LongVector moved1 = p1.lanewise(LSHR, distance).lanewise(XOR, p5).and(bits);
      LongVector moved2 = p2.lanewise(LSHR, distance).lanewise(XOR, p6).and(bits);
      LongVector moved3 = p3.lanewise(LSHR, distance).lanewise(XOR, p7).and(bits);
      LongVector q0 = p0.lanewise(XOR, moved0.lanewise(LSHL, distance));
      LongVector q1 = p1.lanewise(XOR, moved1.lanewise(LSHL, distance));
      LongVector q2 = p2.lanewise(XOR, moved2.lanewise(LSHL, distance));
      LongVector q3 = p3.lanewise(XOR, moved3.lanewise(LSHL, distance));
      p0 = q0;
      p1 = p4.lanewise(XOR, moved0);
      p2 = q1;
      p3 = p5.lanewise(XOR, moved1);
      p4 = q2;
      p5 = p6.lanewise(XOR, moved2);
      p6 = q3;
      p7 = p7.lanewise(XOR, moved3);
    }
    p0.intoArray(planes, 0 * STEP);
    p1.intoArray(planes, 1 * STEP);
    p2.intoArray(planes, 2 * STEP);
    p3.intoArray(planes, 3 * STEP);
    p4.intoArray(planes, 4 * STEP);
    p5.intoArray(planes, 5 * STEP);
    p6.intoArray(planes, 6 * STEP);
    p7.intoArray(planes, 7 * STEP);
  }

  private static void sumBytes(long[] planes, int[] above, int base) {
    long bytes = Lanes.BYTES.evenLanes();
    long ones = Lanes.SHORTS.ones();
    for (int value = 0; value < Byte.SIZE; value++) {
      LongVector counts = LongVector.fromArray(LONGS, planes, value * STEP);
      long quarters = counts.and(bytes).add(counts.lanewise(LSHR, 8).and(bytes)).reduceLanes(ADD);
      above[base + value] = (int) ((quarters * ones) >>> 48);
    }
  }
}
