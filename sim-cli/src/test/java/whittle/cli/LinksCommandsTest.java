package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinksCommandsTest {
  private static final String LINK = "--buffer 20 --fading on-off:0.1:0.3";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"whittle, 6.673", "queue-rate, 7.035", "myopic, 6.743", "max-weight, 17.434"})
  void eachPolicyHasItsLimit(String policy, double cost) {
    assertThat(
            Whittle.json("fluid {} ".replace("{}", LINK) + "--policy {}", policy)
                .get("cost")
                .asDouble())
        .isCloseTo(cost, within(5e-4));
  }

  @Test
  void aFittedTraceIsRecordedAsAModelThatRepeatsTheRun() throws IOException {
    // With the last row leading to the first, 0 is left once in 2 slots and 5 once in 4.
    Path trace = Files.writeString(dir.resolve("trace.csv"), "rate\n5\n5\n0\n0\n5\n5\n");
    JsonNode fitted = Whittle.json("bound --rates 5 --buffer 9 --fading trace:{}", trace);
    String model = fitted.at("/inputs/fading/0").asText();
    assertThat(model).isEqualTo("markov:0,5/0.5,0.5/0.25,0.75");
    assertThat(Whittle.json("bound --rates 5 --buffer 9 --fading {}", model).get("bound"))
        .isEqualTo(fitted.get("bound"));
  }

  @Test
  void impossibleLinksAreRefused() throws IOException {
    Whittle.run("bound --buffer 2000 --fading on-off:0.1:0.3").refused("4,000", "buffer");
    Whittle.run("bound --fading on-off:0.1:0").refused("--fading", "never");
    Whittle.run("bound --fading iid:0=1").refused("--fading", "never");
    Whittle.run("bound --bursts on-off:1.5:0.1").refused("--bursts");
    Path trace =
        Files.write(
            dir.resolve("many.csv"), IntStream.range(0, 17).mapToObj(Integer::toString).toList());
    Whittle.run("bound --fading trace:{}", trace).refused("16");
  }

  @Test
  void policiesSideBySideAreTheRunsOfEachAlone() {
    String line = "simulate " + LINK + " --users 200 --slots 2000 --delays --policy {}";
    JsonNode both = Whittle.json(line, "queue-rate,round-robin").get("policies");
    JsonNode alone = Whittle.json(line, "round-robin");
    assertThat(both.at("/1/cost")).isEqualTo(alone.get("cost"));
    assertThat(both.at("/1/classes/0/delay")).isEqualTo(alone.at("/classes/0/delay"));
    // A channel is off a quarter of the time, and round-robin does not look.
    assertThat(both.at("/1/wasted_share").asDouble()).isGreaterThan(0.24);
    assertThat(both.at("/0/wasted_share").asDouble()).isLessThan(0.01);
    double first = alone.at("/classes/0/mean_delay").asDouble();
    double second = alone.at("/classes/1/mean_delay").asDouble();
    assertThat(both.at("/1/jain_index").asDouble())
        .isCloseTo(
            Math.pow(first + second, 2) / 2 / (first * first + second * second), within(1e-12));
  }

  @Test
  void aStudyOfLoadsHasTheDelaysOfSimulate() throws IOException {
    String fixed = "--rates 5 --buffer 9 --users 50 --slots 1000 --delays --bursts on-off:0.5:0.5";
    Path study =
        Files.writeString(dir.resolve("s.toml"), "arrivals = [\"poisson:1\", \"poisson:3\"]");
    Whittle.run("sweep {} --out {}/out " + fixed, study, dir).succeeded();
    JsonNode row = Whittle.json("report {}/out", dir).at("/rows/1");
    JsonNode alone =
        Whittle.json("simulate --arrivals poisson:3 --seed {} " + fixed, row.get("seed"));
    assertThat(row.get("load").asDouble()).isCloseTo(1.5, within(1e-9));
    assertThat(row.get("delay_p99_1")).isEqualTo(alone.at("/classes/0/delay/p99"));
    assertThat(dir.resolve("out/study.svg")).content().contains("99th percentile", "load");
  }
}
