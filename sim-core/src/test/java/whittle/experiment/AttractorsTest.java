package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.experiment.TestArms.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** A law must not depend on where the fluid path happens to start. */
class AttractorsTest {
  private static final Simulation BRIEF =
      Simulation.builder().slots(200).replications(2).paths(100).build();

  @Test
  void aSecondAttractorIsNamedWithItsGapEverywhere() {
    Scenario scenario = scenario(Fixtures.arm("second-attractor"), 0.6);
    GapLaw law = BRIEF.gap(scenario, 100).law();
    assertThat(law.kind()).isEqualTo(GapLaw.Kind.EXPONENTIAL);
    assertThat(
            List.of(
                law.warnings(),
                BRIEF.converge(scenario, 0.05, 100).law().warnings(),
                Analysis.cautions(scenario, Policy.WHITTLE, Ties.RANDOM)))
        .allSatisfy(
            warnings ->
                assertThat(warnings)
                    .singleElement()
                    .asString()
                    .contains("state 1", "cycle", "5.762e-3"));
  }

  @Test
  void aFloorThatNoiseLeavesIsNotTheLaw() {
    Scenario scenario = scenario(Fixtures.arm("two-floors"), 0.6);
    GapResult gap = Simulation.builder().build().gap(scenario, 1_000_000);
    assertThat(gap.law().floor().orElseThrow()).isCloseTo(0.020913, within(1e-6));
    assertThat(gap.law().warnings()).isEmpty();
    assertThat(gap.rows().get(0).warnings()).isEmpty();
    ConvergenceResult converge =
        Simulation.builder()
            .slots(1_000)
            .replications(4)
            .build()
            .converge(scenario, 0.05, 1_000, 100_000);
    assertThat(converge.law().floor()).isEqualTo(gap.law().floor());
    assertThat(converge.verdict()).isEqualTo(ConvergenceResult.Verdict.CONVERGES);
  }

  @Test
  void whereEveryStartHasItsOwnCostThereIsNoFloor() {
    // Only service in state 1 or 3 takes a user to the other pair of states.
    double[][] idle = {{0.5, 0.5, 0, 0}, {0.5, 0.5, 0, 0}, {0, 0, 0.5, 0.5}, {0, 0, 0.5, 0.5}};
    double[][] served = {{0.5, 0.5, 0, 0}, {0, 0, 1, 0}, {0, 0, 0.5, 0.5}, {1, 0, 0, 0}};
    double[] costs = {0, 0, 1, 1};
    Policy never = Policy.of("never across", (k, state) -> state % 2 == 0 ? 1 : 0);
    GapLaw law =
        BRIEF.toBuilder()
            .policy(never)
            .build()
            .gap(scenario(Arm.ofCosts(idle, served, costs, costs), 0.1), 100)
            .law();
    assertThat(law.kind()).isEqualTo(GapLaw.Kind.UNKNOWN);
    assertThat(law.reason()).contains("depends on the start");
    assertThat(law.warnings()).singleElement().asString().contains("between the two");
  }

  @Test
  void renumberingTheStatesChangesNoLawAndNoWarning() {
    List<Arm> arms =
        new ArrayList<>(
            List.of(
                Fixtures.arm("second-attractor"),
                Fixtures.arm("two-floors"),
                Fixtures.arm("three-states")));
    Random random = new Random(1);
    IntStream.range(0, 25).forEach(i -> arms.add(TestArms.dense(random, 3 + i % 2, 12)));
    Simulation run = BRIEF.toBuilder().policy(Policy.named("lp-priority")).build();
    for (Arm arm : arms) {
      GapLaw law = run.gap(scenario(arm, 0.6), 20).law();
      List<Integer> order = new ArrayList<>(IntStream.range(0, arm.states()).boxed().toList());
      for (int turn = 1; turn < arm.states(); turn++) {
        Collections.rotate(order, 1);
        GapLaw other = run.gap(scenario(TestArms.renumbered(arm, order), 0.6), 20).law();
        assertThat(other.kind()).isEqualTo(law.kind());
        assertThat(other.exponent().orElse(0)).isCloseTo(law.exponent().orElse(0), within(1e-9));
        assertThat(other.floor().orElse(0)).isCloseTo(law.floor().orElse(0), within(1e-9));
        assertThat(withoutNumbers(other)).isEqualTo(withoutNumbers(law));
      }
    }
  }

  private static String withoutNumbers(GapLaw law) {
    return (law.reason() + law.warnings()).replaceAll("state \\d", "a state");
  }

  @Test
  void aPolicyThatRanksAllStatesAlikeIsWarnedOf() {
    Scenario scenario = scenario(Fixtures.arm("slow"), 0.5);
    assertThat(Analysis.cautions(scenario, Policy.named("myopic"), Ties.RANDOM))
        .singleElement()
        .asString()
        .contains("all states alike");
    assertThat(Analysis.cautions(scenario, Policy.RANDOM, Ties.RANDOM)).isEmpty();
    assertThat(Analysis.cautions(scenario, Policy.WHITTLE, Ties.RANDOM)).isEmpty();
  }

  @Test
  void aPredictionThatTheTransformCannotGiveIsLeftOut() {
    Population population = scenario(Fixtures.arm("wild-prediction"), 0.5).population(40);
    assertThat(Analysis.predictedGap(population, Policy.WHITTLE, Ties.RANDOM)).isEmpty();
  }
}
