package whittle.internal.kernel;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static whittle.internal.kernel.VectorKernel.HALF;
import static whittle.internal.kernel.VectorKernel.LONGS;
import static whittle.internal.kernel.VectorKernel.STEP;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;
import whittle.internal.random.DiscreteLaw;

/**
 * The vector kernel's look-ups in a table that is one vector long. Some processors with AVX-512
 * cannot shuffle bytes, and these passes then fail their audition.
 */
final class VectorTables {
  static final int BYTES = STEP * Long.BYTES;
  private static final long TOPS = 0x8080_8080_8080_8080L;
  private static final long ONES = 0x0101_0101_0101_0101L;
  static final VectorSpecies<Byte> SPECIES = LONGS.withLanes(byte.class);

  /** Takes the bit that tells the table's two halves apart to the top of its byte. */
  private static final int UP = Byte.SIZE - 1 - Integer.numberOfTrailingZeros(BYTES);

  // A prefix's high bits name its stretch, and its low bits its place there.
  private static final int STRETCH_BITS = Integer.numberOfTrailingZeros(BYTES);
  private static final int PLACE_BITS = DiscreteLaw.PREFIX_BITS - STRETCH_BITS;
  private static final long STRETCH = Lanes.SHORTS.broadcast(BYTES - 1);
  private static final long PLACE = Lanes.SHORTS.broadcast((1 << PLACE_BITS) - 1);

  private static final long[] PLACES = {0, 1, 2, 3, 4, 5, 6, 7};

  private VectorTables() {}

  /**
   * An entry's top bit is the mark of its own state, and the next bit that of a state one table on.
   */
  static void mark(Span block, long[] marks, byte[] table) {
    long[] states = block.array();
    int from = block.from();
    int words = block.length();
    LongVector lower = ByteVector.fromArray(SPECIES, table, 0).reinterpretAsLongs().and(TOPS);
    LongVector upper = ByteVector.fromArray(SPECIES, table, BYTES).reinterpretAsLongs().and(TOPS);
    ByteVector both = lower.or(upper.lanewise(LSHR, 1)).reinterpretAsBytes();
    for (int i = 0; i < words; i += STEP) {
      LongVector state = LongVector.fromArray(LONGS, states, from + i);
      LongVector found =
          state.and(ONES * (BYTES - 1)).reinterpretAsBytes().selectFrom(both).reinterpretAsLongs();
      found
          .lanewise(XOR, found.lanewise(XOR, found.lanewise(LSHL, 1)).and(state.lanewise(LSHL, UP)))
          .intoArray(marks, i);
    }
  }

  /** See {@link Kernel#lookUp}. The vectors must have a byte for each stretch. */
  static void lookUp(Stretches law, long[] draws, long[] out, int words) {
    ByteVector bases = ByteVector.fromArray(SPECIES, law.bases, 0);
    ByteVector steps = ByteVector.fromArray(SPECIES, law.steps, 0);
    ByteVector tail = ByteVector.fromArray(SPECIES, law.tail, 0);
    for (int i = 0; i < words; i += STEP) {
      int from = 2 * i - (i & (HALF - STEP));
      LongVector even = LongVector.fromArray(LONGS, draws, from);
      LongVector odd = LongVector.fromArray(LONGS, draws, from + HALF);
      ByteVector stretch =
          even.lanewise(LSHR, PLACE_BITS)
              .and(STRETCH)
              .or(odd.lanewise(LSHL, 8 - PLACE_BITS).and(STRETCH << 8))
              .reinterpretAsBytes();
      LongVector place = even.and(PLACE).or(odd.lanewise(LSHL, 8).and(PLACE << 8));
      // Every stretch but the first takes the last piece, which changes nothing.
      LongVector later = stretch.neg().max((byte) -1).reinterpretAsLongs();
      LongVector piece =
          place.lanewise(LSHR, PLACE_BITS - STRETCH_BITS).or(later).and(ONES * (BYTES - 1));
      LongVector inTail = piece.reinterpretAsBytes().selectFrom(tail).reinterpretAsLongs();
      LongVector base = stretch.selectFrom(bases).reinterpretAsLongs();
      // This has its top bit from the step on, and keeps it as an absolute value only at the step.
      LongVector reached = place.add(stretch.selectFrom(steps).reinterpretAsLongs());
      LongVector atStep = reached.reinterpretAsBytes().abs().reinterpretAsLongs().and(TOPS);
      base.sub(reached.lanewise(LSHR, 7).and(ONES))
          .lanewise(XOR, inTail)
          .or(atStep)
          .intoArray(out, i);
    }
    for (int first = 0; first < words; first += Long.SIZE) {
      out[words + first / Long.SIZE] = unsettled(out, first, Math.min(words, first + Long.SIZE));
    }
  }

  /** Returns a bit for each of these words that has a top bit. */
  private static long unsettled(long[] out, int from, int to) {
    LongVector flags = LongVector.zero(LONGS);
    for (int i = to - STEP; i >= from; i -= STEP) {
      LongVector tops = LongVector.fromArray(LONGS, out, i).and(TOPS).lanewise(LSHR, 7);
      flags = flags.lanewise(LSHL, STEP).or(tops.min(1));
    }
    return flags.lanewise(LSHL, LongVector.fromArray(LONGS, PLACES, 0)).reduceLanes(OR);
  }
}
