package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.assertAgrees;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/**
 * General arms against values that were computed or published elsewhere, and in their hard cases.
 */
class ArmsTest {
  private static Scenario of(String arm, double alpha) {
    return Scenario.builder().arms(Fixtures.arm(arm)).alpha(alpha).build();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/arms.csv", numLinesToSkip = 1)
  void boundsAndIndicesMatchTheReference(
      String arm, double alpha, double bound, String index, String discounted) {
    Scenario scenario = of(arm, alpha);
    assertThat(Analysis.bound(scenario)).isCloseTo(bound, within(1e-7));
    if (index == null) {
      assertThatThrownBy(() -> Analysis.index(scenario))
          .hasMessageContainingAll("not indexable", "lp-priority");
    } else {
      assertThat(Analysis.index(Fixtures.arm(arm)))
          .containsExactly(Fixtures.doubles(index), within(1e-5));
      assertThat(Analysis.index(scenario, 0.9).index()[0])
          .containsExactly(Fixtures.doubles(discounted), within(1e-5));
    }
  }

  /**
   * The published runs have no warm-up and begin in random states, which the tolerances allow for.
   */
  @ParameterizedTest
  @CsvFileSource(resources = "/reference/published.csv", numLinesToSkip = 1)
  @Tag("slow")
  void policiesMatchThePublishedFigures(
      String arm, double alpha, String policy, long users, double ratio, double tolerance) {
    SimulationResult result =
        Simulation.builder()
            .policy(Policy.named(policy))
            .start(Start.FIXED_POINT)
            .warmup(1_000)
            .slots(20_000)
            .replications((int) (2 + 600 / users))
            .build()
            .run(of(arm, alpha).population(users));
    assertThat(result.cost().mean() / result.bound()).isCloseTo(ratio, within(tolerance));
  }

  @Test
  void theWhittlePolicyHasItsExactRewardsAndCycles() {
    Scenario scenario = of("three-states", 0.4);
    assertThat(Analysis.exactCost(scenario.population(5), Policy.WHITTLE, Ties.RANDOM))
        .isCloseTo(-0.10984138, within(1e-8));
    for (EngineType engine : List.of(EngineType.USERS, EngineType.COUNTS)) {
      assertAgrees(
          Simulation.builder()
              .engine(engine)
              .slots(300_000)
              .build()
              .run(scenario.population(100))
              .cost(),
          -0.11535964,
          0,
          3e-4);
    }
    FluidResult path = Analysis.fluid(scenario, Policy.WHITTLE, Ties.RANDOM, Start.EMPTY, 0.05);
    assertThat(path.period()).hasValue(2);
    assertThat(1 - path.cost() / path.bound()).isCloseTo(0.078, within(5e-4));
    assertAgrees(
        Simulation.builder()
            .slots(1_000)
            .build()
            .run(scenario.population(1_000_000_000_000L))
            .cost(),
        path.cost(),
        1e-9);
  }

  @Test
  void aQueueWrittenOutAsAnArmIsThatQueue() {
    double[] law = {0.3, 0.1, 0.4, 0.2};
    int buffer = 9;
    double[][][] rows = new double[2][buffer + 1][buffer + 1];
    for (int queue = 0; queue <= buffer; queue++) {
      for (int packets = 0; packets < law.length; packets++) {
        rows[0][queue][Math.min(queue + packets, buffer)] += law[packets];
        rows[1][queue][Math.min(Math.max(queue - 4, 0) + packets, buffer)] += law[packets];
      }
    }
    double[] costs = IntStream.rangeClosed(0, buffer).asDoubleStream().toArray();
    Scenario arm = Scenario.builder().arms(Arm.ofCosts(rows[0], rows[1], costs, costs)).build();
    Scenario queue =
        Scenario.builder().rates(4).buffer(buffer).arrivals(ArrivalLaw.pmf(law)).build();
    assertThat(Analysis.bound(arm)).isCloseTo(Analysis.bound(queue), within(1e-10));
    assertThat(Analysis.index(arm)[0]).containsExactly(Analysis.index(queue)[0], within(1e-5));
    assertThat(Analysis.optimalCost(arm.population(3)))
        .isCloseTo(Analysis.optimalCost(queue.population(3)), within(1e-8));
    assertThat(Analysis.fluid(arm, Policy.WHITTLE, Ties.RANDOM, Start.FULL, 0.05, 30).trajectory())
        .zipSatisfy(
            Analysis.fluid(queue, Policy.WHITTLE, Ties.RANDOM, Start.FULL, 0.05, 30).trajectory(),
            (one, other) -> assertThat(one.cost()).isCloseTo(other.cost(), within(1e-12)));
    Simulation run = Simulation.builder().engine(EngineType.USERS).slots(50_000).build();
    Estimate plain = run.run(queue.population(50)).cost();
    assertAgrees(run.run(arm.population(50)).cost(), plain.mean(), plain.stderr());
  }

  /** From state 0, service leads to a free state for good, and idling to a costly one. */
  @ParameterizedTest
  @CsvSource({"1, Infinity", "-1, -Infinity"})
  void anActionThatDecidesForGoodHasAnInfiniteIndex(double cost, double index) {
    double[] costs = {0, 0, cost};
    Arm arm =
        Arm.ofCosts(
            new double[][] {{0, 0, 1}, {0, 1, 0}, {0, 0, 1}},
            new double[][] {{0, 1, 0}, {0, 1, 0}, {0, 0, 1}},
            costs,
            costs);
    assertThat(Analysis.index(arm)).containsExactly(index, 0, 0);
    Population two = Scenario.builder().arms(arm).build().population(2);
    assertThat(Analysis.optimalCost(two)).isCloseTo(cost / 2, within(1e-9));
    SimulationResult result = Simulation.builder().slots(500).build().run(two);
    assertThat(result.bound()).isEqualTo(Math.min(0, cost));
    assertThat(result.gapByDifference()).isTrue();
    assertThat(result.gap().orElseThrow().mean()).isEqualTo(0.5);
  }

  /** Neither state ever changes its best action here; the cheaper of the two changes. */
  @Test
  void theBoundMayMixRecurrentClasses() {
    double[][] stay = {{1, 0}, {0, 1}};
    Scenario scenario =
        Scenario.builder()
            .arms(Arm.ofCosts(stay, stay, new double[] {1, 10}, new double[] {10, 3}))
            .alpha(0.25)
            .build();
    BoundResult result = Analysis.relaxed(scenario, Ties.RANDOM);
    assertThat(result.bound()).isCloseTo(1.5, within(1e-12));
    assertThat(result.multiplier()).isCloseTo(-2, within(1e-9));
  }

  @Test
  void anArmOfManyStatesRunsOnWideLanesAndCoarseTables() {
    Random random = new Random(1);
    double[][][] rows = new double[2][600][600];
    for (double[][] matrix : rows) {
      Arrays.stream(matrix).forEach(row -> random.ints(5, 0, 600).forEach(to -> row[to] += 0.2));
    }
    Scenario scenario =
        Scenario.builder()
            .arms(
                Arm.ofCosts(
                    rows[0], rows[1], random.doubles(600).toArray(), random.doubles(600).toArray()),
                Fixtures.arm("three-states"))
            .shares(3, 1)
            .build();
    SimulationResult result =
        Simulation.builder()
            .policy(Policy.named("myopic"))
            .engine(EngineType.USERS)
            .slots(1_000)
            .build()
            .run(scenario.population(40_003));
    assertAgrees(
        result.cost(),
        Analysis.fluid(
                scenario.population(40_003).scenario(),
                Policy.named("myopic"),
                Ties.RANDOM,
                Start.EMPTY,
                1)
            .cost(),
        2e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "ftva"})
  void policiesOfWishesApproachTheBoundOfQueuesToo(String policy) {
    Simulation run = Simulation.builder().policy(Policy.named(policy)).slots(2_000).build();
    Scenario scenario = Scenario.builder().buffer(20).alpha(0.55).build();
    assertThat(run.run(scenario.population(10_000)).gap().orElseThrow().high())
        .isLessThan(run.run(scenario.population(100)).gap().orElseThrow().low() / 4);
  }
}
