package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.assertAgrees;
import static whittle.Fixtures.scenario;
import static whittle.Fixtures.ties;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.experiment.ConvergenceResult.Row;
import whittle.experiment.ConvergenceResult.Verdict;
import whittle.model.ArrivalLaw;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class FluidTest {
  private static FluidResult fluid(Scenario scenario, Policy policy, Start start) {
    return Analysis.fluid(scenario, policy, Ties.RANDOM, start, 0.05);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/fluid.csv", numLinesToSkip = 1)
  void matchesTheReference(
      String rates,
      String shares,
      String weights,
      int buffer,
      double alpha,
      String policy,
      String ties,
      double cost) {
    Scenario scenario = scenario(rates, shares, weights, buffer, alpha);
    assertThat(Analysis.fluid(scenario, Policy.named(policy), ties(ties), Start.EMPTY, 0.05).cost())
        .isCloseTo(cost, within(1e-8));
  }

  @Test
  void theReferencePathHasItsHittingTimesAndRate() {
    assertThat(fluid(REFERENCE, Policy.WHITTLE, Start.EMPTY).hittingTime()).hasValue(5);
    assertThat(fluid(REFERENCE, Policy.WHITTLE, Start.FULL).hittingTime()).hasValue(45);
    assertThat(fluid(REFERENCE, Policy.MAX_WEIGHT, Start.EMPTY).hittingTime()).isEmpty();
    FluidResult atRest = fluid(REFERENCE, Policy.WHITTLE, Start.FIXED_POINT);
    assertThat(atRest.hittingTime()).hasValue(0);
    assertThat(atRest.convergenceRate().orElseThrow()).isCloseTo(0.5, within(1e-4));
  }

  @Test
  void aCycleAndAnUnfinishedPathAreReportedAsSuch() {
    // One packet a slot, and two classes that take turns: queues (1, 2), then (2, 1).
    Scenario turns =
        Scenario.builder().rates(3, 3).weights(1, 1.1).arrivals(ArrivalLaw.batch(1, 1)).build();
    FluidResult cycle = fluid(turns, Policy.MAX_WEIGHT, Start.EMPTY);
    assertThat(cycle.period()).hasValue(2);
    assertThat(cycle.settled()).isFalse();
    assertThat(cycle.cost()).isCloseTo(1.5 * 1.05, within(1e-12));
    assertThat(Analysis.fluid(REFERENCE, Policy.WHITTLE, Ties.RANDOM, Start.FULL, 0.05, 9).period())
        .isEmpty();
  }

  @Test
  @Tag("slow")
  void theLargestBufferDrainsToTheBound() {
    FluidResult path = fluid(Scenario.builder().buffer(30_000).build(), Policy.WHITTLE, Start.FULL);
    assertThat(path.settled()).isTrue();
    assertThat(path.cost()).isCloseTo(4.55, within(1e-9));
  }

  @Test
  void otherArrivalsReachTheirBound() {
    Scenario scenario =
        Scenario.builder().arrivals(ArrivalLaw.poisson(2), ArrivalLaw.geometric(3)).build();
    FluidResult path = fluid(scenario, Policy.WHITTLE, Start.FULL);
    assertThat(path.cost()).isCloseTo(path.bound(), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"EMPTY, 5", "FULL, 45"})
  void simulationsConvergeAtTheSquareRootRate(Start start, double hittingTime) {
    ConvergenceResult result =
        Simulation.builder()
            .start(start)
            .slots(1_000)
            .build()
            .converge(REFERENCE, 0.05, 10, 1_000, 100_000, 10_000_000, 1_000_000_000);
    assertThat(result.verdict()).isEqualTo(Verdict.CONVERGES);
    assertAgrees(result.distanceSlope().orElseThrow(), -0.5, 0.03 / 4);
    Row largest = result.rows().get(4);
    assertThat(largest.hittingTime().orElseThrow().mean()).isEqualTo(hittingTime);
    assertThat(largest.pathDistance().mean()).isLessThan(1e-3);
    assertThat(result.rows().get(0).neverArrived()).isEqualTo(16);
    assertThat(result.rows().get(0).hittingTime()).isEmpty();
  }

  @Test
  void theValidationFailsOnASlightlyWrongArrivalLaw() {
    Scenario wrong =
        Scenario.builder()
            .arrivals(ArrivalLaw.pmf(0.201, 0.2, 0.2, 0.2, 0.199), ArrivalLaw.uniform())
            .build();
    Simulation study = Simulation.builder().slots(500).build();
    List<Population> sizes =
        List.of(REFERENCE.population(100_000_000), REFERENCE.population(1_000_000_000));
    assertThat(study.converge(REFERENCE, 0.05, sizes, simulated -> simulated).verdict())
        .isEqualTo(Verdict.CONVERGES);
    assertThat(study.converge(REFERENCE, 0.05, sizes, simulated -> wrong).verdict())
        .isEqualTo(Verdict.DOES_NOT_CONVERGE);
  }

  @Test
  void oneSizeGivesNoVerdict() {
    assertThat(Simulation.builder().slots(200).build().converge(REFERENCE, 0.05, 10_000).verdict())
        .isEqualTo(Verdict.UNDECIDED);
  }
}
