package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.experiment.ExactSolver;
import whittle.model.Scenario;

/** Commands at the edges of what they take. */
class EdgesTest {
  @TempDir Path dir;

  @Test
  void onlyUniformArrivalsNeedARateOfTwo() {
    assertThat(Whittle.json("bound --rates 1 --arrivals batch:1:0.3").get("bound").asDouble())
        .isCloseTo(0.3, within(1e-12));
    for (String engine : List.of("users", "counts")) {
      JsonNode cost =
          Whittle.json(
                  "simulate --rates 1 --arrivals batch:1:0.3 --users 1000 --slots 2000 --engine "
                      + engine)
              .get("cost");
      assertThat(cost.get("mean").asDouble())
          .isCloseTo(0.3, within(4 * cost.get("stderr").asDouble()));
    }
    Whittle.run("bound --rates 1").refused("uniform");
  }

  @Test
  void aResidueBelowZeroIsZero() {
    assertThat(Whittle.json("bound --arrivals pmf:0.9,-2.8e-17,0.1"))
        .isEqualTo(Whittle.json("bound --arrivals pmf:0.9,0,0.1"));
    Whittle.run("bound --arrivals pmf:0.9,-0.001,0.1").refused("-0.001");
  }

  @Test
  void everyStudyWithAnAxisHasItsPlotAndItsIntervals() throws IOException {
    Path study =
        Files.writeString(
            dir.resolve("s.toml"),
            "users = [20, 40]\npolicy = [\"whittle\", \"max-weight\"]\nslots = 500\n");
    Whittle.run("sweep {} --out {}", study, dir.resolve("out")).succeeded();
    assertThat(dir.resolve("out/study.svg")).isNotEmptyFile();
    JsonNode row = Whittle.json("report {}", dir.resolve("out")).at("/rows/0");
    assertThat(row.get("mean_delay_2").asDouble())
        .isStrictlyBetween(
            row.get("mean_delay_low_2").asDouble(1e9), row.get("mean_delay_high_2").asDouble());
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "csv"})
  @Tag("slow")
  void aLongFluidPathIsStreamed(String format) throws Exception {
    ProcessBuilder jvm =
        Whittle.process("-Xmx256m", "fluid --slots 1e6 --out {} --format " + format, dir);
    Whittle.await(jvm.redirectOutput(ProcessBuilder.Redirect.DISCARD).start()).succeeded();
  }

  @Test
  void anIndexTooLargeForTheHeapIsRefusedWithTheHeapNeeded() throws Exception {
    Whittle.await(
            Whittle.process("-Xmx256m", "index --rates 5 --buffer 1999 --fading on-off:0.1:0.3")
                .start())
        .refused("4,000 states", "-Xmx");
  }

  @Test
  void theOptimumReportsProgressWithinEachSolution() {
    List<Double> shares = new ArrayList<>();
    new ExactSolver(Scenario.builder().buffer(12).build().population(2)).optimalCost(shares::add);
    assertThat(shares)
        .allMatch(share -> share >= 0 && share <= 1)
        .anyMatch(share -> share > 0.2 && share < 0.5)
        .anyMatch(share -> share > 0.8);
  }

  @Test
  void adviceWorksOrIsLeftOut() {
    Whittle.run("bound --alp 0.4").refused("did you mean --alpha?");
    assertThat(Whittle.run("simulate --duration 5").err())
        .contains("not known")
        .doesNotContain("did you mean");
  }

  @Test
  @Tag("slow")
  void gapAdvisesOnlyFlagsThatItTakes() {
    assertThat(
            Whittle.run(
                    "gap --rates 2 --buffer 3000 --alpha 0.2499 --policy random --users 1e8 --slots"
                        + " 100 --replications 2")
                .succeeded()
                .err())
        .contains("the start is not forgotten; use more --slots")
        .doesNotContain("--warmup");
  }
}
