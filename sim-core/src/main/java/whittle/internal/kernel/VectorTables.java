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
 * The vector kernel's look-ups in a table that is one vector long. They shuffle bytes; see {@link
 * KernelLevel#VECTOR_WITH_SHUFFLES}.
 */
final class VectorTables {
  static final int BYTES = STEP * Long.BYTES;
  private static final long TOPS = 0x8080_8080_8080_8080L;
  private static final long ONES = 0x0101_0101_0101_0101L;
  static final VectorSpecies<Byte> SPECIES = LONGS.withLanes(byte.class);

  /** Takes the bit that tells the table's two halves apart to the top of its byte. */
  private static final int UP = Byte.SIZE - 1 - Integer.numberOfTrailingZeros(BYTES);

  // A prefix's high bits name its segment, and its low bits its place there.
  private static final int SEGMENT_BITS = Integer.numberOfTrailingZeros(BYTES);
  private static final int PLACE_BITS = DiscreteLaw.PREFIX_BITS - SEGMENT_BITS;
  private static final long SEGMENT = Lanes.SHORTS.broadcast(BYTES - 1);
  private static final long PLACE = Lanes.SHORTS.broadcast((1 << PLACE_BITS) - 1);

  private static final long[] PLACES = {0, 1, 2, 3, 4, 5, 6, 7};

  private VectorTables() {}

  /**
   * Takes {@link ServedStates#table}. In the vector, an entry's top bit is for its own state, and
   * the next bit for a state one vector on.
   */
  static void mask(Span chunk, long[] mask, byte[] table) {
    long[] states = chunk.array();
    int from = chunk.from();
    int words = chunk.length();
    LongVector lower = ByteVector.fromArray(SPECIES, table, 0).reinterpretAsLongs().and(TOPS);
    LongVector upper = ByteVector.fromArray(SPECIES, table, BYTES).reinterpretAsLongs().and(TOPS);
    ByteVector both = lower.or(upper.lanewise(LSHR, 1)).reinterpretAsBytes();
    for (int i = 0; i < words; i += STEP) {
      LongVector state = LongVector.fromArray(LONGS, states, from + i);
      LongVector found =
          state.and(ONES * (BYTES - 1)).reinterpretAsBytes().selectFrom(both).reinterpretAsLongs();
      found
          .lanewise(XOR, found.lanewise(XOR, found.lanewise(LSHL, 1)).and(state.lanewise(LSHL, UP)))
          .intoArray(mask, i);
    }
  }

  /** See {@link Kernel#lookUp}. The vectors must have a byte for each segment. */
  static void lookUp(Segments law, Draws draws, int words) {
    long[] bits = draws.bits;
    long[] out = draws.values;
    ByteVector bases = ByteVector.fromArray(SPECIES, law.bases, 0);
    ByteVector steps = ByteVector.fromArray(SPECIES, law.steps, 0);
    ByteVector tail = ByteVector.fromArray(SPECIES, law.tail, 0);
    for (int i = 0; i < words; i += STEP) {
      int from = 2 * i - (i & (HALF - STEP));
      LongVector even = LongVector.fromArray(LONGS, bits, from);
      LongVector odd = LongVector.fromArray(LONGS, bits, from + HALF);
      ByteVector segment =
          even.lanewise(LSHR, PLACE_BITS)
              .and(SEGMENT)
              .or(odd.lanewise(LSHL, 8 - PLACE_BITS).and(SEGMENT << 8))
              .reinterpretAsBytes();
      LongVector place = even.and(PLACE).or(odd.lanewise(LSHL, 8).and(PLACE << 8));
      // Every segment but the first takes the last piece, which changes nothing.
      LongVector later = segment.neg().max((byte) -1).reinterpretAsLongs();
      LongVector piece =
          place.lanewise(LSHR, PLACE_BITS - SEGMENT_BITS).or(later).and(ONES * (BYTES - 1));
      LongVector inTail = piece.reinterpretAsBytes().selectFrom(tail).reinterpretAsLongs();
      LongVector base = segment.selectFrom(bases).reinterpretAsLongs();
      // This has its top bit from the step on, and keeps it as an absolute value only at the step.
      LongVector reached = place.add(segment.selectFrom(steps).reinterpretAsLongs());
      LongVector atStep = reached.reinterpretAsBytes().abs().reinterpretAsLongs().and(TOPS);
      base.sub(reached.lanewise(LSHR, 7).and(ONES))
          .lanewise(XOR, inTail)
          .or(atStep)
          .intoArray(out, i);
    }
    for (int first = 0; first < words; first += Long.SIZE) {
      draws.toRedraw[first / Long.SIZE] = undecided(out, first, Math.min(words, first + Long.SIZE));
    }
  }

  /** Returns a bit for each of these words that has a top bit. */
  private static long undecided(long[] out, int from, int to) {
    LongVector flags = LongVector.zero(LONGS);
    for (int i = to - STEP; i >= from; i -= STEP) {
      LongVector tops = LongVector.fromArray(LONGS, out, i).and(TOPS).lanewise(LSHR, 7);
      flags = flags.lanewise(LSHL, STEP).or(tops.min(1));
    }
    return flags.lanewise(LSHL, LongVector.fromArray(LONGS, PLACES, 0)).reduceLanes(OR);
  }
}
