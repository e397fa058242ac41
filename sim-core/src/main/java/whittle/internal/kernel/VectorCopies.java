package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.OR;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector kernel's copies between a caller's arrays and packed words. */
final class VectorCopies {
  private static final VectorSpecies<Byte> BYTES = LONGS.withLanes(byte.class);
  private static final VectorSpecies<Short> SHORTS = LONGS.withLanes(short.class);

  private VectorCopies() {}

  static int loadBytes(byte[] states, int from, Span chunk, int words) {
    long[] into = chunk.array();
    int first = chunk.from();
    LongVector union = LongVector.zero(LONGS);
    ByteVector highest = union.reinterpretAsBytes();
    for (int i = 0; i < words; i += STEP) {
      ByteVector some = ByteVector.fromArray(BYTES, states, from + Long.BYTES * i);
      LongVector packed = some.reinterpretAsLongs();
      packed.intoArray(into, first + i);
      union = union.or(packed);
      highest = highest.max(some);
    }
    return (union.reduceLanes(OR) & Lanes.BYTES.tops()) != 0 ? -1 : highest.reduceLanes(MAX);
  }

  static int loadShorts(short[] states, int from, Span chunk, int words) {
    long[] into = chunk.array();
    int first = chunk.from();
    LongVector union = LongVector.zero(LONGS);
    ShortVector highest = union.reinterpretAsShorts();
    for (int i = 0; i < words; i += STEP) {
      ShortVector some = ShortVector.fromArray(SHORTS, states, from + 4 * i);
      LongVector packed = some.reinterpretAsLongs();
      packed.intoArray(into, first + i);
      union = union.or(packed);
      highest = highest.max(some);
    }
    return (union.reduceLanes(OR) & Lanes.SHORTS.tops()) != 0 ? -1 : highest.reduceLanes(MAX);
  }

  static void storeBytes(Span mask, long addend, int words, byte[] out, int from) {
    long[] source = mask.array();
    int first = mask.from();
    long ones = Lanes.BYTES.ones();
    for (int i = 0; i < words; i += STEP) {
      LongVector.fromArray(LONGS, source, first + i)
          .add(addend)
          .lanewise(LSHR, Byte.SIZE - 1)
          .and(ones)
          .reinterpretAsBytes()
          .intoArray(out, from + Long.BYTES * i);
    }
  }
}
