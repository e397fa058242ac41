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
import org.junit.jupiter.params.provider.EnumSource;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.Streams;
import whittle.internal.random.UniformMap;
import whittle.model.ArrivalLaw;

/** The build runs these again at each vector width. */
class KernelTest {
  private static final KernelLevel VECTOR = KernelLevel.VECTOR_WITH_SHUFFLES;

  @ParameterizedTest
  @EnumSource(KernelLevel.class)
  void eachGeneratorIsXoshiro256PlusPlus(KernelLevel level) {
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
      level.create(Lanes.BYTES, 50).drawBits(kept, out, out.length);
      for (int i = 0; i < out.length; i++) {
        assertThat(out[i]).isEqualTo(expected[i % generators].nextLong());
      }
    }
  }

  /** Rate 61 has many rejected values. The mask is random, and then from each threshold up. */
  @ParameterizedTest
  @CsvSource({"8, 2", "8, 10", "8, 61", "16, 10", "16, 1000"})
  void bothKernelsAdvanceAlike(int bits, int rate) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    for (int threshold = -4; threshold <= 62; threshold++) {
      assertThat(advanced(VECTOR, lanes, rate, threshold))
          .isEqualTo(advanced(KernelLevel.SCALAR, lanes, rate, threshold));
    }
  }

  /** Returns the queues, arrivals and generators after a pass, and checks the columns' flags. */
  private static long[][] advanced(KernelLevel level, Lanes lanes, int rate, int threshold) {
    Random random = new Random(threshold);
    int words = Kernel.GROUP * (1 + random.nextInt(64));
    Span chunk = new Span(new long[words + 5], 3, words);
    for (int user = 0; user < words * lanes.perWord(); user++) {
      lanes.set(chunk, user, random.nextInt(61));
    }
    ServiceMask mask = new ServiceMask(words);
    if (threshold < 0) {
      Arrays.setAll(mask.toFill(61), word -> random.nextLong());
    } else {
      mask.serveFrom(chunk, lanes, threshold);
    }
    long[] state = new Streams(threshold).state(Generators.WORDS);
    Draws draws = new Draws(words);
    long[] arrivals = draws.values;
    level
        .create(lanes, 1)
        .advanceUniform(Span.of(state), UniformMap.of(rate), chunk, mask, rate, draws);
    for (int word = 0; word < words; word++) {
      if (((arrivals[word] + lanes.reaching(rate)) & lanes.tops()) != 0) {
        long column = draws.columnMaxima[word % Kernel.COLUMNS];
        assertThat((column + lanes.reaching(rate)) & lanes.tops()).isNotZero();
      }
    }
    return new long[][] {chunk.array(), Arrays.copyOf(arrivals, words), state};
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
  void binnedCountsKeepTheSumsAtTheBinEdges(int bits, int limit) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    Random random = new Random(1);
    Kernel kernel = VECTOR.create(lanes, limit + 1);
    for (int trial = 0; trial < 20; trial++) {
      long[] queues = new long[Kernel.GROUP * (1 + random.nextInt(80))];
      int least = random.nextInt(limit + 1);
      int[] lengths =
          random.ints((long) queues.length * lanes.perWord(), least, limit + 1).toArray();
      IntStream.range(0, lengths.length).forEach(user -> lanes.set(queues, user, lengths[user]));
      int[] edges = random.ints(1, limit + 5).distinct().limit(Bins.EDGES).sorted().toArray();
      Bins bins = new Bins();
      IntStream.range(0, Bins.EDGES).forEach(i -> bins.setEdge(i, edges[i]));
      Histogram histogram = new Histogram(limit + 1);
      kernel.count(Span.of(queues), limit, bins, histogram);
      int[] counts = histogram.counts();
      assertThat(histogram.top()).isBetween(Arrays.stream(lengths).max().orElseThrow(), limit);
      assertThat(Arrays.stream(counts).min().orElseThrow()).isNotNegative();
      assertThat(Arrays.stream(counts).sum()).isEqualTo(lengths.length);
      IntStream.concat(Arrays.stream(edges), IntStream.rangeClosed(edges[Bins.EDGES - 1], limit))
          .forEach(
              edge ->
                  assertThat(
                          IntStream.rangeClosed(0, limit)
                              .map(q -> counts[q] * Math.min(q, edge))
                              .sum())
                      .isEqualTo(Arrays.stream(lengths).map(q -> Math.min(q, edge)).sum()));
    }
  }

  /** Each step down from the limit keeps so much of the users, from all of them to none. */
  @ParameterizedTest
  @CsvSource({"50, 0", "50, 0.6", "52, 0.85", "23, 0.95", "127, 0.9", "127, 0.999"})
  void sortedCountsAreExact(int limit, double kept) {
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
    Kernel kernel = VECTOR.create(Lanes.BYTES, limit + 1);
    // A histogram that is top-heavy from the last count has the users sorted.
    Histogram histogram = new Histogram(limit + 1);
    histogram.append(limit, 8192);
    kernel.count(Span.of(queues), limit, Bins.EXACT, histogram);
    assertThat(histogram.counts()).isEqualTo(expected);
  }

  /** The scalar kernel counts in pairs below 16. */
  @ParameterizedTest
  @EnumSource(KernelLevel.class)
  void countsOfEveryLimitAndSizeAreExact(KernelLevel level) {
    Random random = new Random(1);
    Kernel kernel = level.create(Lanes.BYTES, 64);
    for (int limit = 0; limit < 64; limit++) {
      int words = 2 * Kernel.GROUP * (limit % 4 == 0 ? 32 : 1 + random.nextInt(32));
      Span chunk = new Span(new long[words + 3], 3, words);
      int[] expected = new int[limit + 1];
      for (int user = 0; user < 8 * words; user++) {
        int length = random.nextInt(1 + random.nextInt(limit + 1));
        Lanes.BYTES.set(chunk, user, length);
        expected[length]++;
      }
      Histogram histogram = new Histogram(limit + 1);
      // An empty histogram passes for top-heavy, so the first count may sort. The second does not.
      for (int count = 0; count < 2; count++) {
        kernel.count(chunk, limit, Bins.EXACT, histogram);
        assertThat(histogram.counts()).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"8, 1, 127", "16, 1, 32767", "16, 30000, 30999"})
  void dropsDoNotOverflow(int bits, int buffer, int queue) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    for (KernelLevel level : KernelLevel.values()) {
      long[] queues = new long[4096];
      Arrays.fill(queues, lanes.broadcast(queue));
      assertThat(level.create(lanes, 1).clip(Span.of(queues), buffer))
          .isEqualTo((long) (queue - buffer) * queues.length * lanes.perWord());
      assertThat(queues).containsOnly(lanes.broadcast(buffer));
    }
  }

  /** A chunk in which everyone has one queue length is the worst case for narrow counters. */
  @ParameterizedTest
  @CsvSource({"8, 0", "8, 3", "8, 4", "8, 126", "16, 7", "16, 60", "16, 30000"})
  void countsDoNotOverflow(int bits, int queue) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    long[] queues = new long[8192];
    Arrays.fill(queues, lanes.broadcast(queue));
    int[] expected = new int[queue + 1];
    expected[queue] = queues.length * lanes.perWord();
    for (KernelLevel level : KernelLevel.values()) {
      Histogram histogram = new Histogram(queue + 1);
      Kernel kernel = level.create(lanes, queue + 1);
      // The second count goes by the first one's histogram.
      for (int count = 0; count < 2; count++) {
        kernel.count(Span.of(queues), queue, Bins.EXACT, histogram);
        assertThat(histogram.top()).isEqualTo(queue);
        assertThat(histogram.counts()).isEqualTo(expected);
      }
    }
  }

  @Test
  void theVectorLookUpDecidesDrawsAsTheLawDoes() {
    Draws drawn = new Draws(1024);
    long[] draws = drawn.bits;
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
      long[] out = drawn.values;
      VECTOR.create(Lanes.BYTES, 1).lookUp(new ByteLaw(law), drawn, 1024);
      int undecided = 0;
      for (int user = 0; user < 8192; user++) {
        int word = user / 8;
        int prefix =
            (int) (draws[2 * word - word % 8 + user % 2 * 8] >>> (user % 8 / 2 * 16)) & 0xFFF;
        int value = Lanes.BYTES.get(out, user);
        undecided += value >> 7;
        assertThat(drawn.toRedraw[word / 64] >>> word & 1)
            .isEqualTo((out[word] & Lanes.BYTES.tops()) == 0 ? 0 : 1);
        assertThat(value < 128 ? value : law.byPrefix(prefix))
            .as(given + " at " + prefix)
            .isEqualTo(law.byPrefix(prefix));
      }
      assertThat(undecided).isLessThan(8192 / 20);
    }
  }

  /** States are served at random, and then change one at a time, as they do from chunk to chunk. */
  @ParameterizedTest
  @CsvSource({"8, 3", "8, 30", "8, 64", "8, 128", "16, 300"})
  void everyKernelMasksTheServedStates(int bits, int states) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    Random random = new Random(states);
    Span chunk = new Span(new long[67], 3, 64);
    int users = chunk.length() * lanes.perWord();
    IntStream.range(0, users).forEach(user -> lanes.set(chunk, user, random.nextInt(states)));
    ServedStates served = new ServedStates(states);
    boolean[] expected = new boolean[states];
    for (int trial = 0; trial < 120; trial++) {
      if (trial % 40 == 0) {
        served.clear(lanes);
        for (int state = 0; state < states; state++) {
          expected[state] = trial > 0 && random.nextBoolean();
          served.append(expected[state]);
        }
      }
      int changed = random.nextInt(states);
      expected[changed] = random.nextBoolean();
      served.set(changed, expected[changed]);
      assertThat(served.highestIdle())
          .isEqualTo(IntStream.range(0, states).filter(state -> !expected[state]).max().orElse(-1));
      for (KernelLevel level : KernelLevel.values()) {
        Kernel kernel = level.create(lanes, states);
        ServiceMask mask = new ServiceMask(chunk.length());
        long[] words = mask.toFill(states);
        kernel.mask(chunk, served, words);
        kernel.toggleEqual(chunk, words, 0, chunk.length(), changed);
        assertThat(
                IntStream.range(0, users)
                    .filter(
                        user ->
                            mask.serves(lanes, user)
                                != (expected[lanes.get(chunk, user)]
                                    ^ lanes.get(chunk, user) == changed)))
            .isEmpty();
        assertThat(kernel.countEqual(chunk, 0, chunk.length(), changed))
            .isEqualTo(
                IntStream.range(0, users)
                    .filter(user -> lanes.get(chunk, user) == changed)
                    .count());
      }
    }
  }

  @Test
  void aForcedWidthIsTheOneThatRuns() {
    assumeTrue(KernelProvider.FORCED_BITS > 0);
    assertThat(VectorKernel.STEP * Long.SIZE).isEqualTo(KernelProvider.FORCED_BITS);
  }
}
