package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.assertAgrees;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.Fixtures;
import whittle.experiment.GapLaw.Kind;
import whittle.model.Arm;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Each law, each refusal, and the choice of method. */
class GapLawsTest {
  private static GapResult gap(Scenario.Builder scenario, String policy, long... users) {
    return Simulation.builder()
        .policy(Policy.named(policy))
        .slots(1_000)
        .paths(2_000)
        .build()
        .gap(scenario.build(), users);
  }

  @Test
  void eachSizeGetsItsBestMethod() {
    GapResult result = gap(Scenario.builder(), "whittle", 1_000_000_000_000L, 1_000, 100_000);
    assertThat(result.law().kind()).isEqualTo(Kind.EXPONENTIAL);
    assertThat(result.rows())
        .extracting(Gap::method)
        .containsExactly(Gap.Method.DIRECT, Gap.Method.TILTED, Gap.Method.PREDICTED);
    assertThat(result.rows())
        .allSatisfy(row -> assertThat(row.log10Predicted()).isPresent())
        .allSatisfy(row -> assertThat(row.warnings()).isEmpty());
    assertThat(result.rows().get(2).log10()).isEmpty();
  }

  @Test
  void eachSizeHasItsOwnRounding() {
    GapResult result = gap(Scenario.builder().alpha(0.435), "whittle", 100, 1_000);
    assertThat(result.rows().get(0).log10Predicted()).isEmpty();
    assertThat(result.rows().get(0).warnings()).anyMatch(warning -> warning.contains("breakpoint"));
    assertThat(result.rows().get(1).log10Predicted()).isPresent();
  }

  @Test
  void tooFewPathsAreWarnedOf() {
    assertThat(
            Simulation.builder()
                .paths(100)
                .build()
                .gap(Fixtures.REFERENCE, 100_000)
                .rows()
                .get(0)
                .warnings())
        .anyMatch(warning -> warning.contains("a few paths"));
  }

  @ParameterizedTest
  @CsvSource({"0.43, RANDOM, 1.75", "0.3, SHORTEST, 15.5"})
  @Tag("slow")
  void onAnEdgeTheGapFallsLikeASquareRoot(double alpha, Ties ties, double constant) {
    GapLaw law =
        Simulation.builder()
            .ties(ties)
            .slots(200)
            .build()
            .gap(Scenario.builder().alpha(alpha).build(), 100)
            .law();
    assertThat(law.kind()).isEqualTo(Kind.SQUARE_ROOT);
    assertAgrees(law.constant().orElseThrow(), constant, constant / 300);
  }

  @Test
  void aFixedPointOrACycleAboveTheBoundIsAFloor() {
    GapLaw settles = gap(Scenario.builder(), "max-weight", 100).law();
    assertThat(settles.floor().orElseThrow()).isCloseTo(0.2, within(1e-9));
    assertThat(settles.reason()).contains("does not order the states");
    GapResult cycles =
        gap(Scenario.builder().arms(Fixtures.arm("three-states")).alpha(0.4), "whittle", 100);
    assertThat(cycles.law().kind()).isEqualTo(Kind.FLOOR);
    assertThat(cycles.law().reason()).contains("not locally stable", "cycle");
    assertThat(cycles.rows().get(0).log10Predicted()).isEmpty();
  }

  @Test
  void whereNoEdgeCanBeReachedTheGapIsZero() {
    assertThat(gap(Scenario.builder().alpha(1), "whittle", 100).law().kind()).isEqualTo(Kind.ZERO);
    // Class 1 is always served, class 2 is indifferent, and there are channels for all of class 1.
    double[][] coin = {{0.5, 0.5}, {0.5, 0.5}};
    Scenario.Builder roomy =
        Scenario.builder()
            .arms(
                Arm.ofCosts(coin, coin, new double[] {0, 1}, new double[2]),
                Arm.ofCosts(coin, coin, new double[2], new double[2]))
            .alpha(0.6);
    assertThat(gap(roomy, "whittle", 100).law().kind()).isEqualTo(Kind.ZERO);
  }

  @Test
  void differentCellsTiedAtTheMarginGetNoNumberButTwinsDo() {
    GapResult tied =
        gap(
            Scenario.builder()
                .rates(3, 6, 8)
                .shares(2, 3, 5)
                .weights(4, 2, 1)
                .buffer(130)
                .alpha(0.45),
            "whittle",
            1_000_000);
    assertThat(tied.law().kind()).isEqualTo(Kind.UNKNOWN);
    assertThat(tied.law().reason()).contains("tied at the margin");
    assertThat(tied.rows().get(0).log10()).isEmpty();
    assertThat(tied.rows().get(0).log10Predicted()).isEmpty();
    assertThat(gap(Scenario.builder().rates(10, 10), "whittle", 100).law().exponent().orElseThrow())
        .isCloseTo(
            gap(Scenario.builder().rates(10), "whittle", 100).law().exponent().orElseThrow(),
            within(1e-12));
    assertThat(gap(Scenario.builder(), "fair", 100).law().reason()).contains("history");
  }

  /**
   * This policy agrees with the index where the bound lives, and never serves a very long queue.
   */
  @Test
  void anotherAttractorIsNamed() {
    double[][] index = Analysis.index(Fixtures.REFERENCE);
    Policy neglect = Policy.of("neglect", (k, queue) -> queue > 40 ? -1 : index[k][queue]);
    Simulation run = Simulation.builder().policy(neglect).slots(200).replications(2).build();
    assertThat(run.gap(Fixtures.REFERENCE, 100).law().warnings())
        .anyMatch(warning -> warning.contains("a full start"));
    assertThat(
            run.toBuilder()
                .start(Start.FULL)
                .build()
                .converge(Fixtures.REFERENCE, 0.05, 100)
                .law()
                .kind())
        .isEqualTo(Kind.FLOOR);
  }

  @Test
  void aPathThatDoesNotReturnFromTheEdgeGetsNoNumber() {
    // Sent beyond the edge, users of class 2 reach lengths that this policy never serves.
    double[][] index = Analysis.index(Scenario.builder().alpha(0.431).build());
    Policy neglect =
        Policy.of("neglect", (k, queue) -> k == 1 && queue > 17 ? -1 : index[k][queue]);
    GapLaw law =
        Simulation.builder()
            .policy(neglect)
            .slots(200)
            .build()
            .gap(Scenario.builder().alpha(0.431).build(), 100)
            .law();
    assertThat(law.kind()).isNotEqualTo(Kind.EXPONENTIAL);
    assertThat(law.reason()).contains("does not return from the edge");
  }
}
