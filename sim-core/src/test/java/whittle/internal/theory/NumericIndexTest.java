package whittle.internal.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.numericLaw;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.experiment.Analysis;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

class NumericIndexTest {
  private static Scenario.Builder oneClass(String law, int rate, int buffer) {
    return Scenario.builder().rates(rate).buffer(buffer).arrivals(numericLaw(law, rate));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/numeric-index.csv", numLinesToSkip = 1)
  void indexMatchesTheReference(String law, int rate, int buffer, int queue, double index) {
    assertThat(Analysis.index(oneClass(law, rate, buffer).build())[0][queue])
        .isCloseTo(index, within(1e-3));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/numeric-bound.csv", numLinesToSkip = 1)
  void boundMatchesTheReference(String law, int rate, int buffer, double alpha, double bound) {
    assertThat(Analysis.bound(oneClass(law, rate, buffer).alpha(alpha).build()))
        .isCloseTo(bound, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"5, 30", "10, 12", "20, 10", "2, 400", "7, 1000"})
  void aFlatLawHasTheBoundOfTheClosedForms(int rate, int buffer) {
    for (double alpha : new double[] {0.1, 0.3, 0.47, 0.62, 1}) {
      var exact =
          RelaxedOptimum.of(
              Scenario.builder().rates(rate).buffer(buffer).alpha(alpha).build(), Ties.RANDOM);
      var numeric =
          RelaxedOptimum.of(oneClass("uniform", rate, buffer).alpha(alpha).build(), Ties.RANDOM);
      assertThat(numeric.bound()).isCloseTo(exact.bound(), within(1e-9 * buffer));
      assertThat(numeric.multiplier()).isCloseTo(exact.multiplier(), within(1e-9 * buffer));
    }
  }

  @Test
  void indicesThatOnlyTheDiscountSeparatesAreTied() {
    int[] ranks = Policy.WHITTLE.ranks(oneClass("uniform", 7, 1000).build())[0];
    assertThat(Arrays.copyOfRange(ranks, 12, 1001)).containsOnly(ranks[1000]);
    assertThat(ranks[7]).isGreaterThan(ranks[8]);
  }

  @Test
  void aClassThatIsNotIndexableIsReportedAndStillHasABound() {
    Scenario scenario = oneClass("batch:9:0.3", 5, 31).build();
    PricePath.Switch reversal =
        PricePath.of(ClassModel.of(scenario).get(0).arm()).reversal().orElseThrow();
    double price = reversal.price().doubleValue();
    assertThat(advantageOfServing(scenario, reversal.state(), price - 0.005)).isNegative();
    assertThat(advantageOfServing(scenario, reversal.state(), price + 0.005)).isPositive();
    assertThatThrownBy(() -> Policy.WHITTLE.ranks(scenario))
        .hasMessageContaining("class 1 is not indexable");
    assertThat(Analysis.optimalCost(scenario.population(2)))
        .isGreaterThan(Analysis.bound(scenario));
  }

  /** Plain relative value iteration, which shares nothing with the index's algorithm. */
  private static double advantageOfServing(Scenario scenario, int queue, double price) {
    Dynamics arm = ClassModel.of(scenario).get(0).arm();
    double[] values = new double[scenario.buffer() + 1];
    for (int sweep = 0; sweep < 200_000; sweep++) {
      double[] ahead = arm.expect(values);
      Arrays.setAll(
          values, q -> q + Math.min(ahead[q], price + ahead[arm.postDecision(q, true)]) - ahead[0]);
    }
    double[] ahead = arm.expect(values);
    return ahead[queue] - ahead[arm.postDecision(queue, true)] - price;
  }
}
