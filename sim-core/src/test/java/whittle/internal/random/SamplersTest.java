package whittle.internal.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.assertFollows;

import java.util.Arrays;
import java.util.function.LongSupplier;
import java.util.function.LongToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.model.ArrivalLaw;

class SamplersTest {
  private static final int DRAWS = 1_000_000;
  private final UniformRandomProvider random = new Streams(1).next();

  /** Means either side of 10, p either side of 1/2 and near 0 and 1, and n beyond 32 bits. */
  @ParameterizedTest
  @CsvSource({
    "1, 0.3",
    "19, 0.5",
    "20, 0.5",
    "21, 0.500001",
    "99, 0.1",
    "100, 0.1",
    "101, 0.9",
    "140, 0.5",
    "1000, 0.2",
    "1000000, 0.4",
    "1000, 0.000001",
    "1000, 0.999999",
    "1000000000000, 9.9e-12",
    "1000000000000, 1.01e-11",
    "1000000000000, 0.99999999998",
    "5000000000, 0.00001",
    "1000000000000, 0.1"
  })
  void binomialHasItsExactLaw(long n, double p) {
    assertLaw(
        () -> Binomial.sample(random, n, p),
        n * p,
        Math.sqrt(n * p * (1 - p)),
        0,
        n,
        k -> (double) (n - k) / (k + 1) * p / (1 - p));
  }

  /** Samples either side of 24 draws, and each of the two symmetries. */
  @ParameterizedTest
  @CsvSource({
    "2, 1, 1",
    "100, 24, 50",
    "100, 25, 50",
    "100, 50, 24",
    "100, 51, 25",
    "100, 30, 51",
    "100, 76, 75",
    "50, 25, 25",
    "100000, 25, 100",
    "10000, 3000, 4000",
    "1000000000000, 400000000000, 24",
    "1000000000000, 999999999000, 500000000000",
    "1000000000000, 3000000, 2000000",
    "1000000000000, 300000000000, 600000000000"
  })
  void hypergeometricHasItsExactLaw(long total, long marked, long drawn) {
    double mean = (double) drawn * marked / total;
    double variance = mean * (total - marked) / total * (total - drawn) / (total - 1);
    assertLaw(
        () -> Hypergeometric.sample(random, total, marked, drawn),
        mean,
        Math.sqrt(variance),
        Math.max(0, marked + drawn - total),
        Math.min(marked, drawn),
        k -> (double) (marked - k) * (drawn - k) / (k + 1) / (total - marked - drawn + k + 1));
  }

  /** Builds the law from the ratios of neighbouring terms, then tests its shape and two moments. */
  private static void assertLaw(
      LongSupplier sampler,
      double mean,
      double deviation,
      long least,
      long most,
      LongToDoubleFunction ratio) {
    long from = Math.max(least, (long) (mean - 7 * deviation - 8));
    long to = Math.min(most, (long) (mean + 7 * deviation + 8));
    int width = (int) Math.max(1, deviation / 20);
    double[] law = new double[(int) ((to - from) / width + 1)];
    double term = 1;
    for (long k = from; k <= to; term *= ratio.applyAsDouble(k++)) {
      law[(int) ((k - from) / width)] += term;
    }
    double total = Arrays.stream(law).sum();
    long[] counts = new long[law.length];
    double[] powers = new double[3];
    for (int i = 0; i < DRAWS; i++) {
      long draw = sampler.getAsLong();
      counts[Math.toIntExact(Math.floorDiv(draw - from, width))]++;
      double z = (draw - mean) / deviation;
      powers[0] += z / DRAWS;
      powers[1] += z * z / DRAWS;
      powers[2] += z * z * z * z / DRAWS;
    }
    assertFollows(counts, Arrays.stream(law).map(mass -> mass / total).toArray());
    assertThat(powers[0]).isCloseTo(0, within(4 / Math.sqrt(DRAWS)));
    assertThat(powers[1])
        .isCloseTo(1, within(4 * Math.sqrt(Math.abs(powers[2] - 1) / DRAWS) + 1e-9));
  }

  @Test
  void certainOutcomesAreCertain() {
    assertThat(Binomial.sample(random, 1L << 39, 1)).isEqualTo(1L << 39);
    assertThat(Binomial.sample(random, 1L << 39, 0)).isZero();
    assertThat(Hypergeometric.sample(random, 1L << 39, 77, 1L << 39)).isEqualTo(77);
  }

  /** Six values switch from single draws to binomials at 36. */
  @ParameterizedTest
  @ValueSource(longs = {35, 36, 100_000})
  void countsOfManyDrawsFollowTheLaw(long draws) {
    double[] law = {0, 0.25, 1e-4, 0, 0.5, 0.2499};
    DiscreteLaw sampler = new DiscreteLaw(law);
    long[] totals = new long[law.length];
    long[] counts = new long[law.length];
    for (int i = 0; i < 100_000; i++) {
      sampler.sampleCounts(random, draws, counts);
      Arrays.setAll(totals, value -> totals[value] + counts[value]);
    }
    assertThat(Arrays.stream(totals).sum()).isEqualTo(100_000 * draws);
    assertThat(totals[0] + totals[3]).isZero();
    assertFollows(totals, law);
  }

  @Test
  void singleDrawsReachBeyondThePrefix() {
    double[] law = ArrivalLaw.geometric(2).probabilities(2);
    DiscreteLaw sampler = new DiscreteLaw(law);
    long[] counts = new long[law.length];
    for (int i = 0; i < 20 * DRAWS; i++) {
      counts[sampler.sample(random.nextInt(), random)]++;
    }
    assertFollows(counts, law);
  }

  @Test
  void everyUniformValueHasTheSameNumberOfPreimages() {
    for (int bound = 2; bound <= 1_000; bound++) {
      UniformMap map = UniformMap.of(bound);
      int[] preimages = new int[2 * bound];
      for (int bits = 0; bits < 1 << 16; bits++) {
        preimages[map.apply(bits)]++;
      }
      assertThat(Arrays.copyOf(preimages, bound)).containsOnly(preimages[0]);
      assertThat(bound * preimages[0]).isGreaterThan(60_000);
    }
  }
}
