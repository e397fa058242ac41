package whittle.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.Streams;
import whittle.internal.random.UniformMap;
import whittle.model.ArrivalLaw;

class KernelTest {
  /** A kernel that lacks a pass counts in its usual way, and that would pass in its name. */
  private static void assumeTakes(Kernel kernel, Shortcut shortcut, int limit) {
    assumeTrue(kernel.takes(shortcut, limit), shortcut + " is not taken at this vector width");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachGeneratorIsXoshiro256PlusPlus(boolean vector) {
    long[] state = new Streams(1).state(Generators.WORDS);
    int generators = Generators.WORDS / 4;
    UniformRandomProvider[] expected = new UniformRandomProvider[generators];
    Arrays.setAll(
        expected,
        g ->
            new XoShiRo256PlusPlus(
                IntStream.range(0, 4).mapToLong(i -> state[i * generators + g]).toArray()));
    Span kept = Generators.of(new Streams(1), 1);
    long[] out = new long[64];
    for (int call = 0; call < 2; call++) {
      Kernels.create(vector, Lanes.BYTES, 50).drawBits(kept, out, out.length);
      for (int i = 0; i < out.length; i++) {
        assertThat(out[i]).isEqualTo(expected[i % generators].nextLong());
      }
    }
  }

  /** Rate 61 has many rejected values. Marks are the states from each edge up, and then random. */
  @ParameterizedTest
  @CsvSource({"8, 2", "8, 10", "8, 61", "16, 10", "16, 1000"})
  void bothKernelsAdvanceAlike(int bits, int rate) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    for (int edge = -4; edge <= 62; edge++) {
      assertThat(advanced(true, lanes, rate, edge)).isEqualTo(advanced(false, lanes, rate, edge));
    }
  }

  /** Returns the queues, arrivals and generators after a pass, and checks the columns' flags. */
  private static long[][] advanced(boolean vector, Lanes lanes, int rate, int edge) {
    Random random = new Random(edge);
    int words = Kernel.GROUP * (1 + random.nextInt(64));
    Span block = new Span(new long[words + 5], 3, words);
    for (int user = 0; user < words * lanes.perWord(); user++) {
      lanes.set(block, user, random.nextInt(61));
    }
    Marks marks = new Marks(words);
    if (edge < 0) {
      Arrays.setAll(marks.toFill(), word -> random.nextLong());
    } else {
      marks.fromEdge(block, lanes.reaching(edge));
    }
    long[] state = new Streams(edge).state(Generators.WORDS);
    long[] arrivals = new long[2 * words];
    Kernels.create(vector, lanes, 1)
        .advanceUniform(Span.of(state), UniformMap.of(rate), block, marks, rate, arrivals);
    for (int word = 0; word < words; word++) {
      if (((arrivals[word] + lanes.reaching(rate)) & lanes.tops()) != 0) {
        long column = arrivals[words + word % Kernel.COLUMNS];
        assertThat((column + lanes.reaching(rate)) & lanes.tops()).isNotZero();
      }
    }
    return new long[][] {block.array(), Arrays.copyOf(arrivals, words), state};
  }

  /** The vector kernel finds rejected values by a signed maximum. */
  @Test
  void noRejectedValueSetsTheTopBitOfAByte() {
    for (int rate = 2; rate <= Byte.MAX_VALUE; rate++) {
      assertThat(UniformMap.of(rate).apply(0xFFFF)).isLessThanOrEqualTo(Byte.MAX_VALUE);
    }
  }

  @ParameterizedTest
  @CsvSource({"8, 14", "8, 127", "16, 14", "16, 60"})
  void lumpedCountsKeepTheSumsAtTheKnots(int bits, int limit) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    Random random = new Random(1);
    Kernel kernel = Kernels.create(true, lanes, limit + 1);
    assumeTakes(kernel, Shortcut.AT_KNOTS, limit);
    for (int trial = 0; trial < 20; trial++) {
      long[] queues = new long[Kernel.GROUP * (1 + random.nextInt(80))];
      int least = random.nextInt(limit + 1);
      int[] lengths =
          random.ints((long) queues.length * lanes.perWord(), least, limit + 1).toArray();
      IntStream.range(0, lengths.length).forEach(user -> lanes.set(queues, user, lengths[user]));
      int[] knots = random.ints(1, limit + 5).distinct().limit(Kernel.KNOTS).sorted().toArray();
      int[] counts = new int[limit + 1];
      if (bits == 8 && trial % 2 == 1 && queues.length <= Shortcut.MOST_WORDS) {
        knots[Kernel.KNOTS - 1] = Math.max(limit, knots[Kernel.KNOTS - 1]);
        int top = kernel.count(Shortcut.AT_KNOTS, Span.of(queues), limit, knots, counts, 0);
        assertThat(top).isBetween(Arrays.stream(lengths).max().orElseThrow(), limit);
      } else {
        kernel.count(Span.of(queues), limit, knots, counts, 0);
      }
      assertThat(Arrays.stream(counts).min().orElseThrow()).isNotNegative();
      assertThat(Arrays.stream(counts).sum()).isEqualTo(lengths.length);
      IntStream.concat(Arrays.stream(knots), IntStream.rangeClosed(knots[Kernel.KNOTS - 1], limit))
          .forEach(
              knot ->
                  assertThat(
                          IntStream.rangeClosed(0, limit)
                              .map(q -> counts[q] * Math.min(q, knot))
                              .sum())
                      .isEqualTo(Arrays.stream(lengths).map(q -> Math.min(q, knot)).sum()));
    }
  }

  /** Each step down from the limit keeps so much of the users, from all of them to none. */
  @ParameterizedTest
  @CsvSource({"50, 0", "50, 0.6", "52, 0.85", "23, 0.95", "127, 0.9", "127, 0.999"})
  void crowdedCountsAreExact(int limit, double kept) {
    Random random = new Random(1);
    long[] queues = new long[1024];
    int[] expected = new int[limit + 1];
    for (int user = 0; user < 8192; user++) {
      int length = limit;
      while (length > 0 && random.nextDouble() < kept) {
        length--;
      }
      Lanes.BYTES.set(queues, user, length);
      expected[length]++;
    }
    int[] counts = new int[limit + 1];
    Kernel kernel = Kernels.create(true, Lanes.BYTES, limit + 1);
    assumeTakes(kernel, Shortcut.CROWDED, limit);
    kernel.count(Shortcut.CROWDED, Span.of(queues), limit, null, counts, 0);
    assertThat(counts).isEqualTo(expected);
  }

  /**
   * One length for everyone is the worst case for narrow sums, and the loosest limit for a pass.
   */
  @ParameterizedTest
  @CsvSource({"AT_KNOTS, 63", "AT_KNOTS, 127", "BY_TABLE, 63", "CROWDED, 63", "CROWDED, 127"})
  void everyShortcutCountsAFullBlockOfOneLength(Shortcut shortcut, int limit) {
    Kernel kernel = Kernels.create(true, Lanes.BYTES, 128);
    long[] queues = new long[Shortcut.MOST_WORDS];
    assumeTakes(kernel, shortcut, limit);
    for (int length = 0; length <= limit; length++) {
      Arrays.fill(queues, Lanes.BYTES.broadcast(length));
      int first = Math.max(1, length);
      int[] knots = {first, first + 1, first + 2, first + 3, 200};
      int[] counts = new int[limit + 1];
      assertThat(kernel.count(shortcut, Span.of(queues), limit, knots, counts, 0))
          .isEqualTo(length);
      assertThat(counts[length]).isEqualTo(8 * queues.length);
      assertThat(Arrays.stream(counts).filter(count -> count != 0)).hasSize(1);
    }
  }

  /** The scalar kernel counts in pairs below 16, and the vector one by a table. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void countsOfEveryLimitAndSizeAreExact(boolean vector) {
    Random random = new Random(1);
    Kernel kernel = Kernels.create(vector, Lanes.BYTES, Shortcut.TABLE_LIMIT);
    if (vector) {
      assumeTakes(kernel, Shortcut.BY_TABLE, Shortcut.TABLE_LIMIT - 1);
    }
    for (int limit = 0; limit < Shortcut.TABLE_LIMIT; limit++) {
      int words = 2 * Kernel.GROUP * (limit % 4 == 0 ? 32 : 1 + random.nextInt(32));
      Span block = new Span(new long[words + 3], 3, words);
      int[] expected = new int[limit + 1];
      for (int user = 0; user < 8 * words; user++) {
        int length = random.nextInt(1 + random.nextInt(limit + 1));
        Lanes.BYTES.set(block, user, length);
        expected[length]++;
      }
      int[] counts = new int[limit + 1];
      kernel.count(Shortcut.BY_TABLE, block, limit, null, counts, 0);
      assertThat(counts).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource({"8, 1, 127", "16, 1, 32767", "16, 30000, 30999"})
  void dropsDoNotOverflow(int bits, int buffer, int queue) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    for (boolean vector : new boolean[] {false, true}) {
      long[] queues = new long[4096];
      Arrays.fill(queues, lanes.broadcast(queue));
      assertThat(Kernels.create(vector, lanes, 1).clip(Span.of(queues), buffer))
          .isEqualTo((long) (queue - buffer) * queues.length * lanes.perWord());
      assertThat(queues).containsOnly(lanes.broadcast(buffer));
    }
  }

  /** A block in which everyone has one queue length is the worst case for narrow counters. */
  @ParameterizedTest
  @CsvSource({"8, 0", "8, 3", "8, 4", "8, 126", "16, 7", "16, 60", "16, 30000"})
  void countsDoNotOverflow(int bits, int queue) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    long[] queues = new long[8192];
    Arrays.fill(queues, lanes.broadcast(queue));
    int[] expected = new int[queue + 1];
    expected[queue] = queues.length * lanes.perWord();
    for (boolean vector : new boolean[] {false, true}) {
      int[] histogram = new int[queue + 1];
      assertThat(
              Kernels.create(vector, lanes, queue + 1)
                  .count(Span.of(queues), queue, null, histogram, 0))
          .isEqualTo(queue);
      assertThat(histogram).isEqualTo(expected);
    }
  }

  @Test
  void theVectorLookUpSettlesDrawsAsTheLawDoes() {
    long[] draws = new long[2048];
    Arrays.setAll(
        draws,
        i ->
            (2L * i + 1L) << 32
                | 2L * i
                | 0xF000_F000_0000_F000L
                | (i * 7L % 4096) << 16
                | (4095L - i) << 48);
    for (ArrivalLaw given :
        List.of(
            ArrivalLaw.poisson(0.01),
            ArrivalLaw.poisson(4.5),
            ArrivalLaw.geometric(1),
            ArrivalLaw.batch(9, 0.25),
            ArrivalLaw.batch(9, 0.3),
            ArrivalLaw.pmf(0, 0, 1),
            ArrivalLaw.pmf(0.5, 0.25, 0.25))) {
      DiscreteLaw law = new DiscreteLaw(given.probabilities(2));
      long[] out = new long[2048];
      Kernels.create(true, Lanes.BYTES, 1).lookUp(new ByteLaw(law), draws, out, 1024);
      int unsettled = 0;
      for (int user = 0; user < 8192; user++) {
        int word = user / 8;
        int prefix =
            (int) (draws[2 * word - word % 8 + user % 2 * 8] >>> (user % 8 / 2 * 16)) & 0xFFF;
        int value = Lanes.BYTES.get(out, user);
        unsettled += value >> 7;
        assertThat(out[1024 + word / 64] >>> word & 1)
            .isEqualTo((out[word] & Lanes.BYTES.tops()) == 0 ? 0 : 1);
        assertThat(value < 128 ? value : law.byPrefix(prefix))
            .as(given + " at " + prefix)
            .isEqualTo(law.byPrefix(prefix));
      }
      assertThat(unsettled).isLessThan(8192 / 20);
    }
  }
}
