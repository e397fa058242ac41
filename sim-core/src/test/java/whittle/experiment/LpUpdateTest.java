package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import whittle.Fixtures;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.planning.Replanner;
import whittle.internal.run.Plan;
import whittle.internal.selection.Discipline;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.StandardArms;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class LpUpdateTest {
  private static final Scenario THREE_STATES = TestArms.scenario(Fixtures.arm("three-states"), 0.4);
  private static final Policy USUAL = Policy.named("lp-update");

  private static double shareOfBound(Scenario scenario, Policy policy) {
    FluidResult path = Analysis.fluid(scenario, policy, Ties.RANDOM, Start.EMPTY, 0.05);
    assertThat(path.period()).isPresent();
    return path.cost() / path.bound();
  }

  @Test
  void itsFluidLimitNearsTheBoundAsItLooksFurther() {
    assertThat(shareOfBound(THREE_STATES, USUAL)).isCloseTo(0.9932, within(5e-5));
    assertThat(shareOfBound(THREE_STATES, Policy.lpUpdate(30))).isCloseTo(0.9994, within(5e-5));
  }

  /** Plans that ended in no values, or in those at the lowest price that clears, earn 13% here. */
  @Test
  void itsPlansEndInTheBellmanValues() {
    Scenario conveyor = TestArms.scenario(Fixtures.arm("conveyor"), 0.5);
    SimulationResult run =
        Simulation.builder().policy(USUAL).slots(4_000).build().run(conveyor.population(10_000));
    assertThat(run.cost().mean() / run.bound()).isGreaterThan(0.9);
  }

  @Test
  void aLookaheadOfOneIsLpPriority() {
    Population population = THREE_STATES.population(10);
    assertThat(Analysis.exactCost(population, Policy.lpUpdate(1), Ties.RANDOM))
        .isCloseTo(
            Analysis.exactCost(population, Policy.named("lp-priority"), Ties.RANDOM),
            within(1e-10));
  }

  @Test
  void itsExactCostIsTheReference() {
    assertThat(Analysis.exactCost(THREE_STATES.population(10), USUAL, Ties.RANDOM))
        .isCloseTo(-0.1153382437, within(1e-9));
  }

  static Stream<Scenario> scenarios() {
    return Stream.of(
        THREE_STATES,
        Scenario.builder().rates(3, 4).buffer(8).alpha(0.45).build(),
        Scenario.builder().rates(3, 4).buffer(8).alpha(0.8).atMost(true).build(),
        TestArms.scenario(Fixtures.arm("forbidden-action"), 0.3),
        TestArms.scenario(StandardArms.bernoulli(4), 0.3));
  }

  /** So it is a policy of the counts alone, even where many plans are optimal. */
  @ParameterizedTest
  @MethodSource("scenarios")
  void earlierSolvesChangeNoPlan(Scenario scenario) {
    Random random = new Random(1);
    Replanner used = Replanner.of(scenario, 6);
    for (int trial = 0; trial < 30; trial++) {
      long[][] counts = new long[scenario.classes().size()][];
      Arrays.setAll(counts, k -> random.longs(scenario.states(k), 1, 30).toArray());
      long users = Arrays.stream(counts).flatMapToLong(Arrays::stream).sum();
      Replanner fresh = Replanner.of(scenario, 6);
      used.solve(trial, counts, users);
      fresh.solve(0, counts, users);
      for (int k = 0; k < counts.length; k++) {
        for (int state = 0; state < counts[k].length; state++) {
          assertThat(used.chance(k, state)).isCloseTo(fresh.chance(k, state), within(1e-5));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void itServesWholeUsersAtAnySize(Scenario scenario) {
    for (long users : new long[] {20, 1_000_000_000_000L}) {
      Simulation simulation =
          Simulation.builder()
              .policy(USUAL)
              .engine(EngineType.COUNTS)
              .start(Start.FULL)
              .warmup(0)
              .slots(60)
              .build();
      Population population = scenario.population(users);
      double served =
          simulation.run(population).classes().stream()
              .mapToDouble(each -> each.servedFraction() * each.users())
              .sum();
      assertThat(served / population.channels())
          .isBetween(scenario.atMost() ? 0.5 : 1 - 1e-12, 1 + 1e-12);
    }
  }

  @Test
  void defaultLengthsAllowForItsSolves() {
    Population population = Fixtures.REFERENCE.population(100);
    assertThat(Plan.of(population, Simulation.builder().policy(USUAL).build()).slots())
        .isEqualTo(2_000);
    assertThat(Plan.of(population, Simulation.builder().build()).slots()).isEqualTo(100_000);
  }

  @Test
  void aSlotAllocatesNothing() {
    Setup setup =
        Setup.of(THREE_STATES.population(1_000), Discipline.of(USUAL, Ties.RANDOM), Start.EMPTY);
    Engine engine = new CountsEngine(setup, 1);
    Ledger ledger = new Ledger(setup);
    assertThat(Fixtures.bytesAllocated(500, () -> engine.step(ledger))).isLessThan(500);
  }
}
