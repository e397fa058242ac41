package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String CONVERGE =
      "converge --policy whittle --users 1e5,1e9 --slots 200 --replications 4";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bound                                   | /bound                 | 4.55   | 1e-12
          bound                                   | /multiplier            | 10     | 0
          bound --shares 7,7                      | /classes/1/mean_queue  | 5.9    | 1e-12
          bound --users 10 --channels 3           | /bound                 | 17.889 | 5e-4
          index                                   | /classes/0/index/3     | 7.5    | 0
          index --weights 2,1                     | /classes/0/index/3     | 15     | 0
          fluid                                   | /hitting_time          | 5      | 0
          fluid --start full                      | /hitting_time          | 45     | 0
          fluid --policy max-weight               | /cost                  | 4.75   | 1e-9
          fluid --alpha 0.3                       | /cost                  | 25.479 | 5e-4
          fluid --alpha 0.3 --ties shortest       | /cost                  | 17.889 | 5e-4
          optimal --users 2 --channels 1          | /optimal               | 5.6390 | 5e-5
          optimal --users 2 --channels 1          | /policies/whittle      | 6.0221 | 5e-5
          simulate --users 100 --alpha 0.29 --slots 1 | /channels          | 29     | 0
          simulate --users 1_001 --slots 1        | /classes/0/users       | 501    | 0
          """)
  void flagsReachTheMathematics(String line, String field, double value, double rounding) {
    JsonNode found = Whittle.json(line).at(field);
    assertThat(found.isNumber()).isTrue();
    assertThat(found.asDouble()).isCloseTo(value, within(rounding));
  }

  @Test
  void anUnresolvedGapIsNeverShownAsZero() {
    String line = "simulate --users 1e9 --engine counts --slots 500";
    assertThat(Whittle.run(line).out()).containsPattern("gap +unresolved");
    assertThat(Whittle.json(line).get("gap"))
        .hasToString(
            "{\"mean\":null,\"stderr\":null,\"low\":null,\"high\":null,\"resolved\":false}");
  }

  @Test
  void warningsStayOffStandardOutput() {
    Whittle run =
        Whittle.run("simulate --users 1000 --alpha 0.3 --warmup 0 --slots 120 --format json");
    assertThat(run.succeeded().json().get("settled").asBoolean(true)).isFalse();
    assertThat(run.err()).contains("not settled", "too few channels");
  }

  @Test
  void convergeSavesItsTableAndPlot() throws IOException {
    Whittle run = Whittle.run(CONVERGE + " --format csv --out {}", dir).succeeded();
    assertThat(Folders.contents(dir))
        .containsOnlyKeys("converge.csv", "converge.svg")
        .containsEntry("converge.csv", run.out());
  }

  @Test
  void fluidSavesItsTableAndPlot() throws IOException {
    Whittle run = Whittle.run("fluid --slots 9 --format csv --out {}", dir).succeeded();
    assertThat(run.out()).hasLineCount(11);
    assertThat(Folders.contents(dir))
        .containsOnlyKeys("fluid.csv", "fluid.svg")
        .containsEntry("fluid.csv", run.out());
  }

  @Test
  void convergeFailsAgainstTheFluidLimitOfAnotherLaw() {
    Whittle run = Whittle.run(CONVERGE + " --fluid-arrivals poisson:2,uniform");
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out()).contains("DOES NOT CONVERGE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "--rates 3,4,6 --weights 1,0.3,0.1 --buffer 9 --alpha 0.4",
        "--arrivals poisson:2 --arrivals geometric:3 --alpha 0.35"
      })
  void theIndexTableReadsBackAsTheSamePolicy(String scenario) throws IOException {
    Path table = dir.resolve("index.csv");
    Files.writeString(table, Whittle.run("index --format csv " + scenario).succeeded().out());
    for (String engine : new String[] {"users", "counts"}) {
      String line = "simulate --users 300 --slots 400 --engine " + engine + " " + scenario;
      assertThat(numbers(Whittle.json(line + " --policy table:{}", table)))
          .isEqualTo(numbers(Whittle.json(line)));
    }
  }

  @Test
  void theRecordedInputsRepeatARun() throws IOException {
    Path counts = Files.writeString(dir.resolve("counts.csv"), "0\n1\n5\n");
    JsonNode first =
        Whittle.json(
            "simulate --users 500 --channels 260 --shares 1,3 --weights 0.1,2 --buffer 20"
                + " --arrivals counts:{} --arrivals batch:8:0.25 --policy max-weight --ties longest"
                + " --start full --slots 300 --replications 2 --seed -5 --delay-users 7",
            counts);
    Files.delete(counts);
    String toml =
        first.get("inputs").properties().stream()
            .map(entry -> entry.getKey() + " = " + entry.getValue() + "\n")
            .collect(Collectors.joining());
    Path file = Files.writeString(dir.resolve("again.toml"), toml);
    assertThat(numbers(Whittle.json("simulate --scenario {}", file))).isEqualTo(numbers(first));
  }

  @Test
  void theCommentedScenarioFileShowsTheDefaults() {
    Path file = Path.of("../docs/examples/scenario.toml");
    JsonNode given = Whittle.json("simulate --slots 5 --warmup 0 --scenario {}", file);
    assertThat(numbers(given)).isEqualTo(numbers(Whittle.json("simulate --slots 5 --warmup 0")));
  }

  private static JsonNode numbers(JsonNode output) {
    return ((ObjectNode) output).deepCopy().remove(List.of("inputs", "timing"));
  }
}
