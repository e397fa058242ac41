package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.assertAgrees;
import static whittle.Fixtures.doubles;
import static whittle.Fixtures.ints;
import static whittle.Fixtures.numericLaw;
import static whittle.Fixtures.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.internal.series.Student;
import whittle.model.ArrivalLaw;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

class SimulationTest {
  private static final List<EngineType> ENGINES = List.of(EngineType.USERS, EngineType.COUNTS);
  private static final double SOLVER_TOLERANCE = 1e-9;
  private static final double TWO_USERS_COST = 6.02208039815;

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/finite-n.csv", numLinesToSkip = 1)
  @Tag("slow")
  void bothEnginesMatchTheFiniteReference(
      String policy, long users, double cost, double costError, double gap, double gapError) {
    for (EngineType engine : ENGINES) {
      SimulationResult result =
          Simulation.builder()
              .policy(Policy.named(policy))
              .engine(engine)
              .slots(200_000)
              .build()
              .run(REFERENCE.population(users));
      assertAgrees(result.cost(), cost, costError);
      assertAgrees(result.gap().orElseThrow(), gap, gapError, 0.4 * gap);
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/exact.csv", numLinesToSkip = 1)
  void simulationsAndTheExactSolverMatchTheJointReference(
      String rates,
      String sizes,
      int buffer,
      int channels,
      double optimal,
      double whittle,
      double maxWeight) {
    Population population =
        Scenario.builder()
            .rates(ints(rates))
            .shares(doubles(sizes))
            .buffer(buffer)
            .build()
            .population(Arrays.stream(ints(sizes)).sum(), channels);
    assertThat(Analysis.optimalCost(population)).isCloseTo(optimal, within(1e-7));
    for (Policy policy : List.of(Policy.WHITTLE, Policy.MAX_WEIGHT)) {
      double exact = policy == Policy.WHITTLE ? whittle : maxWeight;
      assertThat(Analysis.exactCost(population, policy, Ties.RANDOM))
          .isCloseTo(exact, within(1e-7));
      for (EngineType engine : ENGINES) {
        assertAgrees(
            Simulation.builder()
                .policy(policy)
                .engine(engine)
                .slots(400_000)
                .build()
                .run(population)
                .cost(),
            exact,
            0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"RANDOM", "LONGEST", "SHORTEST"})
  void anyRankTableAndLawAgreeWithTheExactSolver(Ties ties) {
    Policy jumbled = Policy.of("jumbled", (k, queue) -> (queue * 2 + k) % 3);
    Population population =
        Scenario.builder()
            .rates(3, 4)
            .weights(2, 1)
            .buffer(7)
            .arrivals(ArrivalLaw.geometric(1), ArrivalLaw.batch(9, 0.2))
            .build()
            .population(5, 3);
    double exact = Analysis.exactCost(population, jumbled, ties);
    assertThat(exact).isGreaterThan(Analysis.optimalCost(population));
    for (EngineType engine : ENGINES) {
      SimulationResult result =
          Simulation.builder()
              .policy(jumbled)
              .ties(ties)
              .engine(engine)
              .slots(200_000)
              .build()
              .run(population);
      assertAgrees(result.cost(), exact, 0);
      assertAgrees(result.gap().orElseThrow(), exact - result.bound(), SOLVER_TOLERANCE);
    }
  }

  /** Overload, spare channels, a breakpoint, a three-way tie, a small buffer, and other laws. */
  @ParameterizedTest
  @CsvSource({
    "5 10, 1 1, 1 1, 50, 0.3, whittle, RANDOM, -",
    "5 10, 1 1, 1 1, 50, 0.3, whittle, SHORTEST, -",
    "5 10, 1 1, 1 1, 50, 0.1, max-weight, RANDOM, -",
    "5 10, 1 1, 1 1, 50, 0.9, random, RANDOM, -",
    "5 10, 1 1, 1 1, 50, 0.43, whittle, RANDOM, -",
    "5 10, 1 1, 1 1, 50, 0.5, fair, RANDOM, -",
    "3 6 8, 2 3 5, 4 2 1, 130, 0.45, whittle, LONGEST, -",
    "20 30, 1 1, 1 1, 10, 0.5, max-weight, RANDOM, -",
    "5 10, 1 1, 1 1, 30, 0.4, whittle, RANDOM, poisson:4.5",
    "5 10, 1 1, 2 1, 30, 0.2, whittle, RANDOM, geometric:2",
    "3 5, 1 1, 1 1, 20, 0.6, max-weight, RANDOM, poisson:4"
  })
  @Tag("slow")
  void regretAgreesWithSubtraction(
      String rates,
      String shares,
      String weights,
      int buffer,
      double alpha,
      String policy,
      Ties ties,
      String law) {
    Scenario scenario =
        law.equals("-")
            ? scenario(rates, shares, weights, buffer, alpha)
            : Scenario.builder()
                .rates(ints(rates))
                .weights(doubles(weights))
                .buffer(buffer)
                .alpha(alpha)
                .arrivals(numericLaw(law, 0))
                .build();
    for (EngineType engine : policy.equals("fair") ? List.of(EngineType.USERS) : ENGINES) {
      SimulationResult result =
          Simulation.builder()
              .policy(Policy.named(policy))
              .ties(ties)
              .engine(engine)
              .replications(16)
              .warmup(2_000)
              .slots(4_000)
              .build()
              .run(scenario.population(100));
      Estimate gap = result.gap().orElseThrow();
      assertThat(gap.low()).isPositive();
      assertThat(result.gapByDifference()).isFalse();
      assertAgrees(
          gap,
          result.cost().mean() - result.bound(),
          result.cost().stderr(),
          0.05 * result.bound());
    }
  }

  @Test
  void theEnginesAgreeOnCostAndDropsWhenManyCellsTie() {
    Population population = Scenario.builder().alpha(0.3).build().population(40_000);
    Estimate[] costs = new Estimate[2];
    Estimate[] drops = new Estimate[2];
    for (int i = 0; i < 2; i++) {
      Simulation.Builder run = Simulation.builder().engine(ENGINES.get(i)).warmup(500).slots(500);
      List<SimulationResult> results =
          IntStream.range(0, 16).mapToObj(seed -> run.seed(seed).build().run(population)).toList();
      costs[i] =
          Student.ofSample(results.stream().mapToDouble(each -> each.cost().mean()).toArray());
      drops[i] =
          Student.ofSample(
              results.stream().mapToDouble(each -> each.classes().get(1).dropRate()).toArray());
    }
    assertAgrees(costs[0], costs[1].mean(), costs[1].stderr());
    assertAgrees(drops[0], drops[1].mean(), drops[1].stderr());
  }

  @Test
  void dropsCountThePacketsOfAFoldedTail() {
    // Always served, so a batch of 40 meets an empty buffer of 10, and 30 of its packets drop.
    Population population =
        Scenario.builder()
            .rates(10)
            .buffer(10)
            .alpha(1)
            .arrivals(ArrivalLaw.batch(40, 0.25))
            .build()
            .population(1_000);
    for (EngineType engine : ENGINES) {
      ClassResult result =
          Simulation.builder().engine(engine).slots(1_000).build().run(population).classes().get(0);
      double stderr = 0.75 * 0.25 * Math.sqrt(3 / 1e6);
      assertThat(result.dropRate()).isCloseTo(0.75, within(4 * stderr));
      assertThat(result.meanDelay()).isCloseTo(1, within(1e-3));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 8000", "4, 2000"})
  @Tag("slow")
  void about95PercentOfIntervalsCoverTheTrueCost(int replications, int slots) {
    int seeds = 400;
    Simulation.Builder run =
        Simulation.builder().replications(replications).slots(slots).threads(1);
    List<SimulationResult> results =
        IntStream.range(0, seeds)
            .mapToObj(seed -> run.seed(seed).build().run(REFERENCE.population(2)))
            .toList();
    double covered =
        results.stream()
            .map(SimulationResult::cost)
            .filter(cost -> cost.low() <= TWO_USERS_COST && TWO_USERS_COST <= cost.high())
            .count();
    assertThat(covered / seeds).isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 / seeds)));
    assertThat(results.stream().filter(result -> !result.settled()).count()).isLessThan(seeds / 20);
  }

  @Test
  void theWarmUpOutlastsALongTransientAndItsAbsenceIsFlagged() {
    Population population = Scenario.builder().buffer(1_000).build().population(1_000_000_000);
    Simulation.Builder run = Simulation.builder().start(Start.FULL).slots(2_000);
    SimulationResult automatic = run.build().run(population);
    assertThat(automatic.settled()).isTrue();
    assertAgrees(automatic.cost(), 4.55, 0);
    assertThat(run.warmup(0).build().run(population).settled()).isFalse();
    assertThat(run.build().run(REFERENCE.population(1_000_000)).settled()).isFalse();
  }

  @Test
  void precisionGivesTheRunThatAskedForItsSlots() {
    SimulationResult result =
        Simulation.builder().slots(500).precision(0.002).build().run(REFERENCE.population(100));
    assertThat(result.cost().halfWidth()).isLessThanOrEqualTo(0.002);
    assertThat(
            Simulation.builder()
                .slots(result.slots())
                .build()
                .run(REFERENCE.population(100))
                .cost())
        .isEqualTo(result.cost());
  }

  @Test
  @Tag("slow")
  void aMillionSlotsResolveTheGapAtTwentyThousandUsers() {
    Estimate gap =
        Simulation.builder()
            .slots(1_000_000)
            .build()
            .run(REFERENCE.population(20_000))
            .gap()
            .orElseThrow();
    assertAgrees(gap, 3.6526e-6, 1.160594e-7, 1e-6);
    assertThat(gap.stderr()).isLessThan(0.05 * gap.mean());
  }

  @Test
  void aTrillionUsersReachTheBoundWithAnUnresolvedGap() {
    SimulationResult result =
        Simulation.builder().slots(20_000).build().run(REFERENCE.population(1_000_000_000_000L));
    assertAgrees(result.cost(), 4.55, 0);
    assertThat(result.gap()).isEmpty();
  }

  @Test
  void fairNarrowsTheGapBetweenClasses() {
    Simulation.Builder run = Simulation.builder().policy(Policy.FAIR).slots(10_000).warmup(1_000);
    Estimate first =
        Student.ofSample(
            IntStream.range(0, 10)
                .mapToDouble(
                    seed ->
                        run.seed(seed)
                            .build()
                            .run(REFERENCE.population(100))
                            .classes()
                            .get(0)
                            .meanQueue())
                .toArray());
    assertAgrees(first, 3.377, 0.001);
  }

  @Test
  void delaysObeyLittlesLawAndChangeNoOtherResult() {
    Population population = REFERENCE.population(30_000);
    Simulation.Builder run = Simulation.builder().engine(EngineType.USERS).slots(500);
    Estimate plain = run.build().run(population).cost();
    assertThat(run.delays(200).build().run(population).cost()).isEqualTo(plain);
    double[] excess =
        IntStream.range(0, 12)
            .mapToObj(seed -> run.seed(seed).build().run(population).classes().get(1))
            .mapToDouble(each -> each.delays().orElseThrow().mean() - each.meanDelay())
            .toArray();
    assertAgrees(Student.ofSample(excess), 0, 0, 0.01);
  }

  @Test
  void starvedUsersShowAsPacketsStillWaiting() {
    var delays =
        Simulation.builder()
            .ties(Ties.SHORTEST)
            .warmup(200)
            .slots(1_000)
            .delays(500)
            .build()
            .run(Scenario.builder().alpha(0.3).build().population(10_000))
            .classes()
            .get(1)
            .delays()
            .orElseThrow();
    assertThat(delays.oldestWaiting()).isGreaterThan(1_000);
    assertThat(delays.waiting()).isGreaterThan(50 * 200);
  }

  @Test
  void whatAnEngineCannotDoIsRefusedWithTheReason() {
    assertThatThrownBy(
            () ->
                Simulation.builder()
                    .policy(Policy.FAIR)
                    .engine(EngineType.COUNTS)
                    .build()
                    .run(REFERENCE.population(10)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("history");
    assertThatThrownBy(
            () ->
                Simulation.builder()
                    .engine(EngineType.USERS)
                    .build()
                    .run(REFERENCE.population(2_000_000_000)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("-Xmx");
    assertThatThrownBy(() -> Analysis.optimalCost(REFERENCE.population(6)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("548,777,476 states");
  }
}
