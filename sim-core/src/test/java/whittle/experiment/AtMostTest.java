package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.assertAgrees;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.policy.Scheduler;
import whittle.stats.Estimate;

class AtMostTest {
  private static final Arm THREE_STATES = Fixtures.arm("three-states");

  private static Scenario atMost(Arm arm, double alpha) {
    return Scenario.builder().arms(arm).alpha(alpha).atMost(true).build();
  }

  /**
   * The bound is convex in the share served, so its least value up to alpha can be searched for.
   */
  @Test
  void theBoundIsTheBestOfAnySmallerAlpha() {
    Random random = new Random(1);
    int free = 0;
    for (int trial = 0; trial < 40; trial++) {
      Arm arm = TestArms.random(random, 6);
      double alpha = 0.05 + 0.95 * random.nextDouble();
      double low = 1e-9;
      double high = alpha;
      while (high - low > 1e-7) {
        double third = (high - low) / 3;
        if (Analysis.bound(TestArms.scenario(arm, low + third))
            < Analysis.bound(TestArms.scenario(arm, high - third))) {
          high -= third;
        } else {
          low += third;
        }
      }
      BoundResult exactly = Analysis.relaxed(TestArms.scenario(arm, alpha), Ties.RANDOM);
      BoundResult bound = Analysis.relaxed(atMost(arm, alpha), Ties.RANDOM);
      assertThat(bound.bound())
          .isCloseTo(Analysis.bound(TestArms.scenario(arm, low)), within(1e-5));
      assertThat(bound.multiplier()).isEqualTo(Math.max(0, exactly.multiplier()));
      free += bound.multiplier() == 0 ? 1 : 0;
    }
    assertThat(free).isBetween(5, 35);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.44, 0.5, 0.7})
  void withAPositivePriceAndPrioritiesTheFlagChangesNothing(double alpha) {
    Scenario exactly = Scenario.builder().alpha(alpha).build();
    Scenario atMost = Scenario.builder().alpha(alpha).atMost(true).build();
    assertThat(Analysis.relaxed(atMost, Ties.RANDOM))
        .usingRecursiveComparison()
        .isEqualTo(Analysis.relaxed(exactly, Ties.RANDOM));
    assertThat(Analysis.predictedGap(atMost.population(1_000), Policy.WHITTLE, Ties.RANDOM))
        .isEqualTo(Analysis.predictedGap(exactly.population(1_000), Policy.WHITTLE, Ties.RANDOM));
  }

  /** Each unused channel of a policy that leaves short queues idle has the price as its regret. */
  @ParameterizedTest
  @EnumSource(names = {"USERS", "COUNTS"})
  void theRegretIdentityHoldsWithUnusedChannels(EngineType engine) {
    Population population = Scenario.builder().buffer(12).atMost(true).build().population(2);
    Policy patient = Policy.of("patient", (k, queue) -> queue - 8);
    SimulationResult result =
        Simulation.builder().policy(patient).engine(engine).slots(50_000).build().run(population);
    double exact = Analysis.exactCost(population, patient, Ties.RANDOM);
    assertThat(Analysis.relaxed(population.scenario(), Ties.RANDOM).multiplier()).isGreaterThan(5);
    assertThat(result.classes().get(0).servedFraction() + result.classes().get(1).servedFraction())
        .isLessThan(0.9);
    assertThat(result.gapByDifference()).isFalse();
    assertAgrees(result.cost(), exact, 0);
    assertAgrees(result.gap().orElseThrow(), exact - result.bound(), 0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 0.8})
  void everyPolicyKeepsTheIdentityAndIsNoBetterThanTheOptimum(double alpha) {
    Population population = atMost(THREE_STATES, alpha).population(5);
    double optimal = Analysis.optimalCost(population);
    assertThat(optimal)
        .isBetween(
            Analysis.bound(population.scenario()),
            Analysis.optimalCost(TestArms.scenario(THREE_STATES, alpha).population(5)) + 1e-9);
    for (String name :
        List.of(
            "whittle",
            "lp-priority",
            "myopic",
            "max-weight",
            "random",
            "round-robin",
            "id",
            "ftva")) {
      Policy policy = Policy.named(name);
      SimulationResult result =
          Simulation.builder().policy(policy).slots(40_000).build().run(population);
      Estimate gap = result.gap().orElseThrow();
      assertAgrees(result.cost(), result.bound() + gap.mean(), gap.stderr());
      assertThat(result.cost().mean()).as(name).isGreaterThan(optimal - 4 * result.cost().stderr());
      boolean leavesIdle = result.classes().get(0).servedFraction() < alpha - 1e-9;
      if (name.matches("id|ftva|max-weight|random|round-robin")) {
        assertThat(leavesIdle).as(name).isEqualTo(name.matches("id|ftva"));
      }
    }
  }

  @Test
  void withAChannelEachTheOptimumAndWhittleAreTheBound() {
    Population population = atMost(THREE_STATES, 1).population(3);
    double bound = Analysis.bound(population.scenario());
    assertThat(bound).isLessThan(Analysis.bound(TestArms.scenario(THREE_STATES, 1)) - 1e-3);
    assertThat(Analysis.optimalCost(population)).isCloseTo(bound, within(1e-8));
    for (String name : List.of("whittle", "lp-priority")) {
      assertThat(Analysis.exactCost(population, Policy.named(name), Ties.RANDOM))
          .isCloseTo(bound, within(1e-8));
      assertThat(
              Analysis.fluid(
                      population.scenario(), Policy.named(name), Ties.RANDOM, Start.FULL, 0.05)
                  .cost())
          .isCloseTo(bound, within(1e-9));
    }
  }

  /**
   * Service harms state 0 and helps state 1, which has about half the users. So at 0.7 channels are
   * to spare, and at 0.25 regret comes only from those that stay unused.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.7, 0.25})
  @Tag("slow")
  void tinyGapsAreThoseOfTheExactSolver(double alpha) {
    double[][] idle = {{0.6, 0.4}, {0.3, 0.7}};
    double[][] served = {{0.7, 0.3}, {0.45, 0.55}};
    Scenario scenario =
        atMost(Arm.ofCosts(idle, served, new double[] {0, 1}, new double[] {3, 0.5}), alpha);
    Population population = scenario.population(60);
    double exact =
        Math.log10(
            Analysis.exactCost(population, Policy.WHITTLE, Ties.RANDOM) - Analysis.bound(scenario));
    Gap gap = Simulation.builder().build().gap(scenario, 60).rows().get(0);
    assertThat(gap.method()).isEqualTo(Gap.Method.TILTED);
    assertAgrees(gap.log10().orElseThrow(), exact, 0, 0.1);
    assertThat(gap.log10Predicted().orElseThrow()).isCloseTo(exact, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"whittle, 1 3", "myopic, 1 3", "lp-priority, 1 3", "max-weight, 0 1 2 3"})
  void theSchedulerLeavesEmptyQueuesIdle(String policy, String served) {
    Scheduler scheduler =
        new Scheduler(
            Scenario.builder().atMost(true).build(), Policy.named(policy), Ties.RANDOM, 1);
    int[] chosen = new int[4];
    byte[] mask = new byte[4];
    int[] expected = Fixtures.ints(served);
    scheduler.select(new int[] {0, 1, 0, 9}, new int[] {0, 0, 1, 1}, chosen);
    scheduler.select(new byte[] {0, 1, 0, 9}, new int[] {2, 2}, 4, mask);
    assertThat(Arrays.copyOf(chosen, expected.length)).containsExactlyInAnyOrder(expected);
    assertThat(Arrays.stream(chosen).skip(expected.length).allMatch(user -> user == -1)).isTrue();
    assertThat(IntStream.range(0, 4).filter(user -> mask[user] == 1).toArray()).isEqualTo(expected);
  }

  @Test
  void aPolicyMayServeNobody() {
    Scenario scenario = Scenario.builder().buffer(12).atMost(true).build();
    Policy never = Policy.of("never", (k, queue) -> -queue);
    int[] chosen = new int[1];
    new Scheduler(scenario, never, Ties.LONGEST, 1)
        .select(new int[] {3, 0}, new int[] {0, 1}, chosen);
    assertThat(chosen).containsExactly(-1);
    assertThat(Analysis.exactCost(scenario.population(2), never, Ties.RANDOM))
        .isCloseTo(12, within(1e-8));
    assertThat(
            Simulation.builder()
                .policy(never)
                .slots(300)
                .build()
                .run(scenario.population(20))
                .cost()
                .mean())
        .isEqualTo(12);
  }

  /** The vector kernel counts in bins, which must not hide where the channels stop. */
  @ParameterizedTest
  @CsvSource({"0.9, 0", "0.5, 6", "0.5, 0"})
  void binnedCountsGiveTheSameBits(double alpha, int patience) throws IOException {
    Fixtures.assumeVectors();
    Population population = Scenario.builder().alpha(alpha).atMost(true).build().population(20_000);
    Policy policy =
        patience == 0 ? Policy.WHITTLE : Policy.of("patient", (k, queue) -> queue - patience);
    Simulation.Builder builder =
        Simulation.builder().policy(policy).engine(EngineType.USERS).slots(300);
    SimulationResult vector = builder.kernel(KernelType.VECTOR).build().run(population);
    SimulationResult scalar = builder.kernel(KernelType.SCALAR).build().run(population);
    assertThat(vector.classes()).isEqualTo(scalar.classes());
    assertThat(vector.gap()).isEqualTo(scalar.gap());
  }
}
