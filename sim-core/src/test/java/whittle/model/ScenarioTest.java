package whittle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;

import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  @Test
  void channelsComeFromTheDecimalAsTyped() {
    assertThat(Scenario.builder().alpha(0.29).build().population(100).channels()).isEqualTo(29);
  }

  @Test
  void sizesRoundByLargestRemainderWithTiesToTheEarlierClass() {
    Population even = Scenario.builder().rates(2, 3, 4).build().population(11);
    assertThat(IntStream.range(0, 3).mapToLong(even::users)).containsExactly(4L, 4L, 3L);
    Population uneven = Scenario.builder().shares(1, 3).build().population(9);
    assertThat(IntStream.range(0, 2).mapToLong(uneven::users)).containsExactly(2L, 7L);
    assertThat(uneven.scenario().alpha()).isEqualTo(4.0 / 9);
  }

  @Test
  void badInputNamesItsParameter() {
    refuses("rates", () -> Scenario.builder().rates(1, 5).build());
    refuses("rates", () -> Scenario.builder().rates(new int[65]).build());
    refuses("alpha", () -> Scenario.builder().alpha(1.01).build());
    refuses("alpha", () -> Scenario.builder().alpha(Double.NaN));
    refuses("shares", () -> Scenario.builder().shares(1, 2, 3).build());
    refuses(
        "buffer", () -> Scenario.builder().buffer(2_001).arrivals(ArrivalLaw.poisson(1)).build());
    refuses("users", () -> Scenario.builder().shares(1, 99).build().population(10));
    refuses("channels", () -> REFERENCE.population(10, 11));
    refuses("arrivals", () -> ArrivalLaw.pmf(0.5, 0.4));
    refuses("arrivals", () -> ArrivalLaw.pmf(1, 0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.3, 4.5, 800, 10_000})
  void lawsHaveTheirMeanAndVariance(double mean) {
    assertMoments(ArrivalLaw.poisson(mean), mean, mean);
    assertMoments(ArrivalLaw.geometric(mean), mean, mean * (1 + mean));
  }

  private static void assertMoments(ArrivalLaw law, double mean, double variance) {
    double[] p = law.probabilities(2);
    assertThat(IntStream.range(0, p.length).mapToDouble(i -> i * p[i]).sum())
        .isCloseTo(mean, within(1e-10 * mean));
    assertThat(IntStream.range(0, p.length).mapToDouble(i -> (i - mean) * (i - mean) * p[i]).sum())
        .isCloseTo(variance, within(1e-10 * variance));
  }

  private static void refuses(String parameter, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(parameter + ": ");
  }
}
