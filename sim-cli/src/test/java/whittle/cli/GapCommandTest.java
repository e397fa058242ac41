package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GapCommandTest {
  @TempDir Path dir;

  @Test
  void aPredictionIsNeverPassedOffAsAMeasurement() {
    String line = "gap --users 1e6,1e12 --paths 2000";
    JsonNode gap = Whittle.json(line + " --out {}", dir);
    assertThat(gap.get("exponent").asDouble()).isCloseTo(2.0843e-4, within(1e-8));
    JsonNode tilted = gap.at("/rows/0");
    assertThat(tilted.get("method").asText()).isEqualTo("tilted");
    double error = tilted.at("/log10_gap/stderr").asDouble();
    assertThat(error).isBetween(0.01, 0.06);
    assertThat(tilted.at("/log10_gap/mean").asDouble())
        .isCloseTo(Math.log10(2.8e-97), within(4 * error));
    assertThat(gap.at("/rows/1/method").asText()).isEqualTo("predicted");
    assertThat(gap.at("/rows/1/log10_gap").isNull()).isTrue();
    assertThat(gap.at("/rows/1/log10_predicted").asDouble()).isLessThan(-9e7);
    assertThat(dir.resolve("gap.csv")).content().hasLineCount(3);
    assertThat(dir.resolve("gap.svg"))
        .content()
        .contains("tilted", "predicted")
        .doesNotContain("NaN");
  }

  @Test
  void aFloorHasNoPrediction() {
    JsonNode gap = Whittle.json("gap --users 1e6 --policy max-weight --slots 500");
    assertThat(gap.get("law").asText()).isEqualTo("floor");
    assertThat(gap.get("floor").asDouble()).isCloseTo(0.2, within(1e-6));
    assertThat(gap.get("exponent").isNull()).isTrue();
    assertThat(gap.at("/rows/0/log10_predicted").isNull()).isTrue();
  }

  @Test
  void anUnresolvedRunShowsThePrediction() {
    assertThat(Whittle.run("simulate --engine counts --slots 500").succeeded().out())
        .contains("unresolved", "predicted", "2.8e-97");
  }
}
