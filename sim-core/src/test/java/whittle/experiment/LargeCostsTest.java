package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static whittle.Fixtures.assertAgrees;
import static whittle.experiment.TestArms.scenario;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.Population;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** One huge cost must blur no other. */
class LargeCostsTest {
  private static final Policy LP = Policy.named("lp-priority");

  @Test
  void aForbiddenActionLeavesTheOtherIndices() {
    Arm arm = Fixtures.arm("forbidden-action");
    assertThat(Analysis.index(arm)).containsExactly(-1e12, 0.2, 0.5);
    assertThat(Analysis.bound(scenario(arm, 0.25))).isCloseTo(-0.125, within(1e-12));
  }

  @Test
  void channelsThatJustAvoidAPenaltyPayNoneOfIt() {
    double[] row = {0.3, 0.1, 0.6};
    double[][] rows = {row, row, row};
    Arm arm = Arm.ofCosts(rows, rows, new double[3], new double[] {1e12, -1, -2});
    assertThat(Analysis.bound(scenario(arm, 0.7))).isCloseTo(-1.3, within(1e-12));
  }

  @Test
  void theGapIsTheRunsOwnCostLessBound() {
    Population population = scenario(Fixtures.arm("unreachable-penalty"), 0.5).population(20);
    assertAgrees(Simulation.builder().build().run(population).gap().orElseThrow(), 2.4923e-3, 1e-7);
  }

  @ParameterizedTest
  @ValueSource(ints = {27, 39})
  void doublingCostsKeepTheirLaw(int ages) {
    IntFunction<GapLaw> law =
        states ->
            law(
                TestArms.of(
                    states,
                    (from, served, to) ->
                        (to == (served ? 0 : Math.min(from + 1, states - 1)) ? 0.9 : 0)
                            + (to == (served ? 0 : from) ? 0.1 : 0),
                    (state, served) -> Math.pow(2, state)),
                0.3);
    assertThat(law.apply(ages).exponent().orElseThrow())
        .isCloseTo(law.apply(15).exponent().orElseThrow(), withinPercentage(1e-3));
  }

  private static GapLaw law(Arm arm, double alpha) {
    return Simulation.builder()
        .policy(LP)
        .slots(100)
        .replications(2)
        .paths(100)
        .build()
        .gap(scenario(arm, alpha), 20)
        .law();
  }

  @ParameterizedTest
  @CsvSource({
    "1e12, 0, false",
    "3e6, 3e6, false",
    "-1e12, 1e9, false",
    "1e12, 1e12, true",
    "1e-9, 1e-9, false"
  })
  @Tag("slow")
  void anUnreachableStateOfAnyCostChangesNoResult(
      double ifIdle, double ifServed, boolean absorbing) {
    for (int seed = 0; seed < 60; seed++) {
      Random random = new Random(seed * 7_919L);
      Arm arm = seed % 2 == 0 ? TestArms.random(random, 5) : TestArms.dense(random, 4, 3);
      assertSameResults(
          arm, TestArms.withUnreachable(arm, ifIdle, ifServed, absorbing), -1, 0.35, seed);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void raisingAPenaltyThatIsNeverPaidChangesNoResult(boolean onService) {
    for (int seed = 0; seed < 40; seed++) {
      Arm arm = TestArms.dense(new Random(seed * 7_919L), 8, 1);
      // With a state's mass near 1/8, no run comes near having to pay.
      double alpha = onService ? 0.3 : 0.7;
      assertSameResults(
          TestArms.withCost(arm, 2, onService, 1e4),
          TestArms.withCost(arm, 2, onService, 1e12),
          2,
          alpha,
          seed);
    }
  }

  private static void assertSameResults(Arm one, Arm other, int changed, double alpha, int seed) {
    double[] index = Analysis.index(scenario(one, alpha), 1).index()[0];
    double[] otherIndex = Analysis.index(scenario(other, alpha), 1).index()[0];
    // An added state may have no index of its own, and the class then has none.
    for (int state = 0; state < Math.min(index.length, otherIndex.length); state++) {
      assertThat(state == changed ? 0 : Math.atan(otherIndex[state]) - Math.atan(index[state]))
          .as("seed " + seed)
          .isCloseTo(0, within(1e-6));
    }
    assertThat(Analysis.bound(scenario(other, alpha)))
        .as("seed " + seed)
        .isCloseTo(Analysis.bound(scenario(one, alpha)), within(1e-9));
    assertThat(
            Analysis.cautions(scenario(other, alpha), LP, Ties.RANDOM).stream()
                .filter(text -> text.contains("attractors"))
                .count())
        .as("seed " + seed)
        .isEqualTo(
            Analysis.cautions(scenario(one, alpha), LP, Ties.RANDOM).stream()
                .filter(text -> text.contains("attractors"))
                .count());
    Simulation run =
        Simulation.builder().policy(LP).engine(EngineType.COUNTS).slots(300).threads(1).build();
    SimulationResult first = run.run(scenario(one, alpha).population(400));
    SimulationResult second = run.run(scenario(other, alpha).population(400));
    assertThat(second.cost().mean())
        .as("seed " + seed)
        .isCloseTo(first.cost().mean(), within(1e-9));
    assertThat(second.doubts()).as("seed " + seed).isEqualTo(first.doubts());
    assertThat(second.gap().map(Estimate::mean).orElse(-1.0))
        .as("seed " + seed)
        .isCloseTo(first.gap().map(Estimate::mean).orElse(-1.0), within(1e-7));
    if (changed < 0) {
      assertThat(Analysis.optimalCost(scenario(other, alpha).population(3)))
          .as("seed " + seed)
          .isCloseTo(Analysis.optimalCost(scenario(one, alpha).population(3)), within(1e-7));
    }
  }

  @Test
  void theOptimumNeverEntersACostlyTrap() {
    // Serving state 2 ends in state 3 for good, and at most one of the users is in state 2
    // unserved.
    double[][] idle = {{0.5, 0.5, 0, 0}, {0.2, 0.3, 0.5, 0}, {1, 0, 0, 0}, {0, 0, 0, 1}};
    double[][] served = {{1, 0, 0, 0}, {0.9, 0.1, 0, 0}, {0, 0, 0, 1}, {0, 0, 0, 1}};
    DoubleUnaryOperator optimum =
        penalty -> {
          double[] costs = {0, 1, 0.3, penalty};
          return Analysis.optimalCost(
              scenario(Arm.ofCosts(idle, served, costs, costs), 0.5).population(3, 1));
        };
    assertThat(optimum.applyAsDouble(1e12)).isCloseTo(optimum.applyAsDouble(10), within(1e-8));
  }

  /** Beyond 600 states there is no double-double arithmetic to fall back on. */
  @Test
  void aLargeArmKeepsItsDigitsToo() {
    Arm arm = TestArms.dense(new Random(1), 610, 20);
    double[] index = Analysis.index(TestArms.withCost(arm, 0, true, 100));
    double[] penalised =
        Analysis.index(
            TestArms.withUnreachable(TestArms.withCost(arm, 0, true, 1e12), 1e12, 1e12, false));
    assertThat(Arrays.copyOfRange(penalised, 1, 610))
        .containsExactly(Arrays.copyOfRange(index, 1, 610), within(2e-8));
  }

  @Test
  void anUnreachableCostIsNoEventToWaitFor() {
    Arm flat = TestArms.of(2, (from, served, to) -> 0.5, (state, served) -> 1);
    Population population =
        scenario(TestArms.withUnreachable(flat, 1e9, 1e9, false), 0.5).population(10);
    assertThat(Simulation.builder().slots(1_000).build().run(population).doubts()).isEmpty();
  }
}
