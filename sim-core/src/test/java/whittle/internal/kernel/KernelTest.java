package whittle.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static whittle.Fixtures.assertFollows;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.internal.engine.users.Arrivals;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.Streams;
import whittle.internal.random.UniformMap;
import whittle.model.ArrivalLaw;

class KernelTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachGeneratorIsXoshiro256PlusPlus(boolean vector) {
    long[] state = new Streams(1).state(Kernel.STATE_WORDS);
    int generators = Kernel.STATE_WORDS / 4;
    UniformRandomProvider[] expected = new UniformRandomProvider[generators];
    Arrays.setAll(
        expected,
        g ->
            new XoShiRo256PlusPlus(
                IntStream.range(0, 4).mapToLong(i -> state[i * generators + g]).toArray()));
    long[] out = new long[64];
    for (int call = 0; call < 2; call++) {
      Kernels.create(vector, Lanes.BYTES, 50).drawBits(Span.of(state), out, out.length);
      for (int i = 0; i < out.length; i++) {
        assertThat(out[i]).isEqualTo(expected[i % generators].nextLong());
      }
    }
  }

  /** Without the rejection step, rate 1,000 would be 1.5% out and fail at once. */
  @ParameterizedTest
  @CsvSource({"8, 2", "8, 10", "8, 126", "16, 5", "16, 1000"})
  void arrivalsAreUniformAndNeighboursIndependent(int bits, int rate) {
    Lanes lanes = bits == 8 ? Lanes.BYTES : Lanes.SHORTS;
    Kernel kernel = Kernels.create(false, lanes, 1);
    Streams streams = new Streams(1);
    long[] state = streams.state(Kernel.STATE_WORDS);
    UniformRandomProvider redraws = streams.next();
    Arrivals arrivals = new Arrivals.Uniform(UniformMap.of(rate));
    long[] out = new long[2048];
    long[] values = new long[rate];
    long[] steps = new long[rate];
    for (int round = 0; round < 2_000; round++) {
      arrivals.draw(kernel, Span.of(state), redraws, Span.of(new long[1024]), out, out);
      for (int user = 1; user < 1024 * lanes.perWord(); user++) {
        values[lanes.get(out, user)]++;
        steps[Math.floorMod(lanes.get(out, user) - lanes.get(out, user - 1), rate)]++;
      }
    }
    assertFollows(values, ArrivalLaw.uniform().probabilities(rate));
    assertFollows(steps, ArrivalLaw.uniform().probabilities(rate));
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
              Kernels.create(vector, lanes, queue + 1).count(Span.of(queues), queue, histogram, 0))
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
      long[] out = new long[1024];
      Kernels.create(true, Lanes.BYTES, 1).lookUp(new ByteLaw(law), draws, out, 1024);
      int unsettled = 0;
      for (int user = 0; user < 8192; user++) {
        int word = user / 8;
        int prefix =
            (int) (draws[2 * word - word % 8 + user % 2 * 8] >>> (user % 8 / 2 * 16)) & 0xFFF;
        int value = Lanes.BYTES.get(out, user);
        unsettled += value >> 7;
        assertThat(value < 128 ? value : law.settled(prefix))
            .as(given + " at " + prefix)
            .isEqualTo(law.settled(prefix));
      }
      assertThat(unsettled).isLessThan(8192 / 20);
    }
  }
}
