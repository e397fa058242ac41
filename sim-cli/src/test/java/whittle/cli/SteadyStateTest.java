package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs whose figures are easy to mistake for the steady state, as a user meets them. */
class SteadyStateTest {
  private static final String RATCHET =
      "simulate --rates 2,5 --arrivals pmf:0,0,1 --arrivals uniform --alpha 0.8 --users 100";

  @Test
  @Tag("slow")
  void earlyRegretIsNoGap() {
    JsonNode run = Whittle.json("simulate --policy fair --users 1e5 --replications 8");
    assertThat(run.at("/gap/resolved").asBoolean(true)).isFalse();
  }

  @Test
  @Tag("slow")
  void aClassOfTinyWeightMustSettleToo() {
    JsonNode run =
        Whittle.json(
            "simulate --weights 1,1e-6 --buffer 5000 --alpha 0.62 --users 1e4 --engine counts"
                + " --slots 5000");
    boolean right = Math.abs(run.at("/classes/1/mean_queue").asDouble() - 4838) < 20;
    assertThat(right || !run.get("settled").asBoolean(true)).as(run.toString()).isTrue();
  }

  @Test
  @Tag("slow")
  void usersStuckForGoodNeedReplications() {
    String line = "simulate --policy random --ties shortest --users 100";
    assertThat(Whittle.json(line).at("/cost/stderr").isNull()).isTrue();
    Whittle run = Whittle.run(line).succeeded();
    assertThat(run.out().lines().filter(each -> each.startsWith("cost")))
        .singleElement()
        .asString()
        .contains("not settled")
        .doesNotContain("+/-");
    assertThat(run.err()).contains("stuck for good", "--replications");
    assertThat(Whittle.json(line + " --replications 16").at("/cost/stderr").asDouble())
        .isPositive();
  }

  @Test
  @Tag("slow")
  void noEventsMeetNoPrecision() {
    Whittle run =
        Whittle.run(
            "simulate --users 10 --rates 5 --arrivals batch:50:1e-7 --policy max-weight"
                + " --precision 1e-6 --format json");
    assertThat(run.code()).isOne();
    assertThat(run.json().get("settled").asBoolean(true)).isFalse();
  }

  @Test
  void noDelayIsBelowOneSlot() {
    assertThat(
            Whittle.json("simulate --users 10 --channels 10 --slots 200").findValues("mean_delay"))
        // Release 1.0.0 gave 0.997 for the first class, and this for the second.
        .extracting(JsonNode::asDouble)
        .containsExactly(1.0, 1.0020398912058024);
  }

  @Test
  void noIntervalHasNoLabel() {
    assertThat(Whittle.run("simulate --users 100 --slots 1").succeeded().out())
        .contains("not settled")
        .doesNotContain("95%");
  }

  @ParameterizedTest
  @CsvSource({"max-weight, 1.005", "random, 24.19"})
  @Tag("slow")
  void whereRegretIsNotTheGapTheDifferenceIsGiven(String policy, double gap) {
    JsonNode run = Whittle.json(RATCHET + " --policy {} --replications 16", policy);
    assertThat(run.get("gap_estimator").asText()).isEqualTo("difference");
    double error = run.at("/gap/stderr").asDouble();
    assertThat(error).isBetween(0.0, 0.01);
    // The second term is the rounding of the expected value.
    assertThat(run.at("/gap/mean").asDouble()).isCloseTo(gap, within(4 * error + gap * 5e-4));
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --rates 2 --buffer 24 --alpha 0.24 --policy random --slots 400    | converges
          --users 1e8,1e9 --policy max-weight --alpha 0.4245 --warmup 20000 | converges
          --users 1e8,1e9 --policy max-weight --alpha 0.4245 --warmup 1000  | undecided
          --users 1e8,1e9 --policy whittle --alpha 0.2 --start full         | undecided
          """)
  void aVerdictNeedsSettledRunsAndALimit(String flags, String verdict) {
    assertThat(Whittle.json("converge " + flags).at("/verdicts/0/verdict").asText())
        .isEqualTo(verdict);
  }

  @Test
  void theExactSolverTakesSeveralRecurrentClasses() {
    JsonNode constant =
        Whittle.json("optimal --rates 2 --users 2 --channels 1 --buffer 4 --arrivals pmf:0,1");
    assertThat(constant.get("optimal").asDouble()).isCloseTo(1.5, within(1e-8));
    JsonNode stuck =
        Whittle.json(
            "optimal --rates 6,5 --buffer 14 --channels 1 --users 2 --arrivals batch:7:0.12"
                + " --arrivals poisson:1.58 --policy random --ties shortest");
    assertThat(stuck.at("/policies/whittle").asDouble()).isCloseTo(1.578645, within(1e-6));
    assertThat(stuck.at("/policies/random").asDouble()).isCloseTo(7.773357, within(1e-6));
  }
}
