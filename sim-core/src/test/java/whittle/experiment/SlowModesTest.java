package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.experiment.TestArms.scenario;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * Chains that take far longer to forget their state than a run lasts, or than a discount allows.
 */
class SlowModesTest {
  private static Scenario.Builder queue() {
    return Scenario.builder().rates(5).buffer(10).arrivals(ArrivalLaw.poisson(1.5));
  }

  static Stream<Scenario> slow() {
    // Each step between the two wells is quick, and only their product is rare.
    Arm wells =
        TestArms.of(
            9,
            (from, served, to) -> {
              double up = from < 4 ? 0.01 : from > 4 ? 0.5 : 0.25;
              double down = 0.51 - up;
              return (to == Math.min(8, from + 1) ? up : 0)
                  + (to == Math.max(0, from - 1) ? down : 0)
                  + (to == from ? 0.49 : 0);
            },
            (state, served) -> state);
    return Stream.of(
        queue().bursts(Bursts.onOff(1e-6, 3e-6)).build(),
        queue().fading(Fading.onOff(1e-7, 3e-7)).build(),
        queue()
            .fading(
                Fading.markov(
                    new int[] {2, 3, 6},
                    new double[][] {{0.5, 0.5, 1e-8}, {0.5, 0.5, 0}, {1e-8, 0, 1}}))
            .build(),
        scenario(wells, 0.5));
  }

  @ParameterizedTest
  @MethodSource("slow")
  void aRunFarShorterThanAModeIsNotSettled(Scenario scenario) {
    for (long users : new long[] {10, 1_000_002}) {
      for (int replications : new int[] {1, 16}) {
        Simulation run =
            Simulation.builder()
                .policy(Policy.RANDOM)
                .engine(EngineType.COUNTS)
                .slots(1_000)
                .warmup(300)
                .replications(replications)
                .build();
        assertThat(run.run(scenario.population(users)).doubts()).contains(Doubt.TOO_SHORT);
      }
    }
  }

  @Test
  void aModeThatTheRunOutlastsRaisesNoDoubt() {
    Population population = queue().bursts(Bursts.onOff(0.01, 0.03)).build().population(10);
    assertThat(
            Simulation.builder()
                .policy(Policy.RANDOM)
                .slots(20_000)
                .replications(4)
                .build()
                .run(population)
                .settled())
        .isTrue();
  }

  @Test
  void aVerySlowArmHasItsLongRunIndexAndBound() {
    Scenario scenario = scenario(Fixtures.arm("very-slow"), 0.25);
    assertThat(Analysis.index(scenario)[0]).containsExactly(new double[] {0.6, 1}, within(1e-7));
    assertThat(Analysis.bound(scenario)).isCloseTo(-0.75, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-5, 1e-8, 1e-11})
  void slowingAnArmChangesNoIndexAndNoBound(double share) {
    for (int seed = 0; seed < 40; seed++) {
      Arm arm = TestArms.dense(new Random(seed * 7_919L), 2 + seed % 4, 3);
      Scenario slowed = scenario(TestArms.slowed(arm, share), 0.4);
      IndexResult index = Analysis.index(scenario(arm, 0.4), 1);
      assertThat(Analysis.index(slowed, 1).index()[0])
          .as("seed " + seed)
          .containsExactly(index.index()[0], within(5e-7));
      assertThat(Analysis.index(slowed, 1).notes()).hasSameSizeAs(index.notes());
      assertThat(Analysis.bound(slowed))
          .isCloseTo(Analysis.bound(scenario(arm, 0.4)), within(1e-9));
    }
  }

  @Test
  void whereNoDiscountIsSmallEnoughTheResultSaysSo() {
    Arm arm = TestArms.slowed(TestArms.dense(new Random(1), 3, 1), 1e-25);
    assertThat(Analysis.index(scenario(arm, 0.4), 1).notes())
        .anyMatch(note -> note.contains("too slowly"));
    assertThat(
            Simulation.builder()
                .slots(100)
                .replications(2)
                .build()
                .gap(scenario(arm, 0.4), 20)
                .law()
                .warnings())
        .anyMatch(note -> note.contains("too slowly"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1e-15})
  void aPathThatCreepsHasNotSettledAndIsNoAttractor(double share) {
    Scenario scenario = scenario(TestArms.slowed(TestArms.dense(new Random(1), 3, 1), share), 0.4);
    assertThat(Analysis.fluid(scenario, Policy.RANDOM, Ties.RANDOM, Start.EMPTY, 0.05).settled())
        .isFalse();
    assertThat(Analysis.cautions(scenario, Policy.RANDOM, Ties.RANDOM)).isEmpty();
  }

  @Test
  void runningOutOfStepsIsNotDivergence() {
    Simulation run = Simulation.builder().slots(100).replications(2).build();
    assertThat(run.gap(scenario(Fixtures.arm("slow"), 0.2), 1_000).law().exponent().orElseThrow())
        .isCloseTo(0.094, within(5e-4));
    GapLaw slower = run.gap(scenario(Fixtures.arm("very-slow"), 0.2), 100).law();
    assertThat(slower.kind()).isEqualTo(GapLaw.Kind.UNKNOWN);
    assertThat(slower.reason()).contains("too slowly").doesNotContain("stable");
  }
}
