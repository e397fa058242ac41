package whittle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import whittle.experiment.Analysis;

class StandardArmsTest {
  @Test
  void ageHasItsClosedFormFarBelowTheCap() {
    double[] index = Analysis.index(StandardArms.age(0.4, 120));
    for (int age = 1; age <= 20; age++) {
      assertThat(index[age - 1]).isCloseTo(0.4 * age * (age + 2 / 0.4 - 1) / 2, within(1e-5));
    }
  }

  @Test
  void aBeliefChannelHasItsKnownIndices() {
    assertThat(Arrays.copyOf(Analysis.index(StandardArms.belief(0.2, 0.8, 6)), 5))
        .containsExactly(new double[] {0.2, 0.39286, 0.51899, 0.59472, 0.64009}, within(5e-6));
  }

  @Test
  void aDeepBernoulliBanditHasTheGittinsIndices() {
    double[] index =
        Analysis.index(Scenario.builder().arms(StandardArms.bernoulli(30)).build(), 0.9).index()[0];
    assertThat(index[0]).isCloseTo(0.7029, within(5e-5));
    assertThat(index[4]).isCloseTo(0.6346, within(5e-5));
  }

  @Test
  void twoStatesAreTheArmOfTheirMatrices() {
    Arm expected =
        Arm.ofRewards(
            new double[][] {{0.75, 0.25}, {0.5, 0.5}},
            new double[][] {{0.25, 0.75}, {0, 1}},
            new double[] {0, 1},
            new double[] {0, 1});
    assertThat(StandardArms.twoState(0.25, 0.5, 0.75, 1))
        .isEqualTo(expected)
        .hasSameHashCodeAs(expected);
    assertThat(expected.withFinalRewards(0, 1))
        .isNotEqualTo(expected)
        .isEqualTo(expected.withFinalCosts(0, -1));
  }

  @Test
  void theSmallestOnesStayPut() {
    assertThat(StandardArms.age(0.3, 1).transitions(0, true)).containsExactly(1);
    assertThat(StandardArms.bernoulli(1).transitions(0, true)).containsExactly(1);
    assertThat(StandardArms.belief(0.2, 0.8, 1).transitions(1, false)).containsExactly(0, 1);
  }
}
