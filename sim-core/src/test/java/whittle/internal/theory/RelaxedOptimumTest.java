package whittle.internal.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.scenario;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import whittle.experiment.Analysis;
import whittle.experiment.FluidResult;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class RelaxedOptimumTest {
  private static final Scenario THREE_WAY_TIE =
      scenario("3 6 8", "0.2 0.3 0.5", "4 2 1", 130, 0.45);

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/bound.csv", numLinesToSkip = 1)
  void matchesTheLinearProgramme(
      String rates,
      String shares,
      String weights,
      int buffer,
      double alpha,
      double bound,
      double multiplier) {
    for (Ties ties : Ties.values()) {
      RelaxedOptimum optimum =
          RelaxedOptimum.of(scenario(rates, shares, weights, buffer, alpha), ties);
      assertThat(optimum.bound()).isCloseTo(bound, within(1e-9));
      assertThat(optimum.multiplier()).isCloseTo(multiplier, within(1e-9));
    }
  }

  @Test
  void theReferenceScenarioMixesTwoThresholdsOfItsSecondClass() {
    var classes = RelaxedOptimum.of(REFERENCE, Ties.RANDOM).classes();
    assertThat(classes).extracting(ClassOptimum::threshold).containsExactly(3, 5);
    assertThat(classes).extracting(ClassOptimum::lowerThreshold).containsExactly(3, 4);
    assertThat(classes.get(0).meanCost()).isCloseTo(3.2, within(1e-12));
    assertThat(classes.get(1).meanCost()).isCloseTo(5.9, within(1e-12));
  }

  @Test
  void aBreakpointIsFoundExactly() {
    RelaxedOptimum optimum = RelaxedOptimum.of(Scenario.builder().alpha(0.43).build(), Ties.RANDOM);
    assertThat(optimum.onBreakpoint()).isTrue();
    assertThat(optimum.multiplier()).isEqualTo(40);
    assertThat(optimum.bound()).isCloseTo((4 + 8.1) / 2, within(1e-12));
  }

  @Test
  void equalIndicesOfDifferentClassesShareARank() {
    int[][] ranks = Policy.WHITTLE.ranks(THREE_WAY_TIE);
    assertThat(ranks[0][2]).isEqualTo(ranks[1][4]).isEqualTo(ranks[2][6]);
  }

  @ParameterizedTest
  @EnumSource(Ties.class)
  void theFixedPointIsTheOneThatTheTieRuleLeadsTo(Ties ties) {
    FluidResult path = Analysis.fluid(THREE_WAY_TIE, Policy.WHITTLE, ties, Start.EMPTY, 1e-9);
    assertThat(path.hittingTime()).isPresent();
  }

  @ParameterizedTest
  @CsvSource({
    "5 10, 50, 0.5, true, true",
    "5 10, 50, 0.425, true, true",
    "5 10, 50, 0.424, true, false",
    "10 10, 45, 0.5, false, true",
    "10 10, 50, 0.5, true, true",
    "20 30, 10, 0.5, false, true"
  })
  void assumptionsAreTestedForWhatTheyAreFor(
      String rates, int buffer, double alpha, boolean first, boolean second) {
    Scenario scenario = scenario(rates, "1 1", "1 1", buffer, alpha);
    Assumptions assumptions = Assumptions.of(scenario, RelaxedOptimum.of(scenario, Ties.RANDOM));
    assertThat(assumptions.largeBuffer()).isEqualTo(first);
    assertThat(assumptions.enoughChannels()).isEqualTo(second);
    assertThat(assumptions.notes().isEmpty()).isEqualTo(first && second);
  }

  @ParameterizedTest
  @CsvSource({"5 10, 50", "2 1000, 30000", "1000 999, 1500"})
  @Tag("slow")
  void theRelaxedOptimumHasNoRegretWhereItSpendsTime(String rates, int buffer) {
    for (double alpha : new double[] {0.1, 0.3, 0.43, 0.5, 1}) {
      RelaxedOptimum optimum =
          RelaxedOptimum.of(scenario(rates, "1 1", "1 1", buffer, alpha), Ties.RANDOM);
      for (ClassOptimum each : optimum.classes()) {
        Regret regret = Regret.of(each, optimum.multiplier());
        double[] law = each.law();
        for (int queue = 0; queue <= buffer; queue++) {
          if (law[queue] > 0 && queue > each.lowerThreshold() && !each.starves()) {
            assertThat(regret.ifServed()[queue]).isZero();
          }
          if (law[queue] > 0 && queue <= each.threshold() && (!each.starves() || queue == buffer)) {
            assertThat(regret.ifIdle()[queue]).isZero();
          }
        }
      }
    }
  }
}
