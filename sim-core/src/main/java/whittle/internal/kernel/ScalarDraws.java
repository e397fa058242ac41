package whittle.internal.kernel;

import static whittle.internal.kernel.Kernel.COLUMNS;
import static whittle.internal.kernel.Kernel.EVEN_DRAWS;
import static whittle.internal.kernel.Kernel.GROUP;

import java.util.Arrays;
import whittle.internal.random.UniformMap;

/**
 * The scalar kernel's random numbers: xoshiro256++, and its map to arrivals. The map is kept in
 * loops of one index, which C2 turns into vector code by itself where it can.
 */
final class ScalarDraws {
  private ScalarDraws() {}

  static void drawBits(Span generators, long[] out, int words) {
    for (int generator = 0; generator < GROUP; generator++) {
      draw(generators, generator, out, generator, words, GROUP);
    }
  }

  private static void draw(Span generators, int generator, long[] out, int from, int to, int step) {
    long[] state = generators.array();
    int at = generators.from() + generator;
    long s0 = state[at];
    long s1 = state[GROUP + at];
    long next = state[2 * GROUP + at];
    long s3 = state[3 * GROUP + at];
    for (int i = from; i < to; i += step) {
      out[i] = Long.rotateLeft(s0 + s3, 23) + s0;
      s3 ^= s1;
      s0 ^= s3;
      long later = (s1 << 17) ^ s1 ^ s0;
      s1 = next;
      next = later;
      s3 = Long.rotateLeft(s3, 45);
    }
    state[at] = s0;
    state[GROUP + at] = s1;
    state[2 * GROUP + at] = next;
    state[3 * GROUP + at] = s3;
  }

  /** Draws as {@link Kernel#advanceUniform} does, and moves nobody. */
  static void drawUniform(Lanes lanes, Span generators, UniformMap map, int words, Draws draws) {
    long[] out = draws.values;
    if (lanes.bits() == Short.SIZE) {
      drawBits(generators, out, words);
      map(map, out, words, Short.SIZE);
    } else {
      drawBytes(generators, map, words, out, draws.bits);
    }
    long reaching = lanes.reaching(map.bound());
    long reached = 0;
    for (int i = 0; i < words; i++) {
      reached |= out[i] + reaching;
    }
    Arrays.fill(draws.columnMaxima, (reached & lanes.tops()) == 0 ? 0 : map.bound());
  }

  /** The draws of the second half of the generators go through {@code upper}. */
  private static void drawBytes(
      Span generators, UniformMap map, int words, long[] out, long[] upper) {
    for (int column = 0; column < COLUMNS; column++) {
      draw(generators, column, out, column, words, COLUMNS);
      draw(generators, COLUMNS + column, upper, column, words, COLUMNS);
    }
    map(map, out, words, Byte.SIZE);
    map(map, upper, words, Byte.SIZE);
    for (int i = 0; i < words; i++) {
      out[i] |= upper[i] << Short.SIZE;
    }
  }

  /** Maps each word's four draws, and puts each odd one a lane above the even one before it. */
  private static void map(UniformMap map, long[] draws, int words, int laneBits) {
    long multiplier = map.multiplier();
    int shift = map.shift();
    long mask = map.pairMask();

    for (int i = 0; i < words; i++) {
      long even = (((draws[i] & EVEN_DRAWS) * multiplier) >>> shift) & mask;
      long odd = ((((draws[i] >>> Short.SIZE) & EVEN_DRAWS) * multiplier) >>> shift) & mask;
      draws[i] = even | odd << laneBits;
    }
  }
}
