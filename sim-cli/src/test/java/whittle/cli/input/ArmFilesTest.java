package whittle.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.cli.Whittle;

class ArmFilesTest {
  private static final String ROWS = "[[0.5, 0.5], [0.25, 0.75]]";
  private static final String THREE = "--arm ../docs/examples/three-states.json --alpha 0.4";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [[0.5, 0.5], [1]]          | R1 = [0, 1]    | txt:2: | row 2 (state 1) has 1 entries
          [[0.5, 0.25], [0.5, 0.75]] | R1 = [0, 1]    | txt:2: | transpose
          [[1.5, -0.5], [0, 1]]      | R1 = [0, 1]    | txt:2: | "-0.5" in place 2
          [[NaN, 1], [0, 1]]         | R1 = [0, 1]    | txt:2: | "NaN" in place 1
          [[1]]                      | R1 = [0, 1]    | txt:2: | P1
          [[1, 0], [0, 1]]           | R1 = [0, inf]  | txt:4: | finite
          [[1, 0], [0, 1]]           | R1 = [0, 1, 2] | txt:4: | R1
          [[1, 0], [0, 1]]           | C1 = [0, 1]    | txt:4: | both rewards and costs
          [[1, 0], [0, 1]]           | Q1 = [0, 1]    | txt:4: | unknown key
          [[1, 0], [0, 1]]           | R0 = [0, 1]    | txt:4: | twice
          [[1, 0], [0, 1]]           | title = "none" | arm    | R1 is missing
          """)
  void aBadFileGetsOneMessageWithItsPlace(String served, String last, String place, String part)
      throws IOException {
    Path file = write("P0 = " + ROWS + "\nP1 = " + served + "\nR0 = [0, 0]\n" + last + "\n");
    Whittle.run("bound --arm {}", file).refused(place, part);
  }

  @ParameterizedTest
  @CsvSource({"4001, '4,000 states'", "4000, -Xmx"})
  void aHugeArmIsRefusedAtItsFirstRow(int states, String part) throws Exception {
    String row = "[1" + ",0".repeat(states - 1) + "],\n";
    Path file = write("{\"P0\": [\n" + row.repeat(states));
    Whittle.await(Whittle.process("-Xmx32m", "bound --arm {}", file).start())
        .refused("txt:2:", part);
  }

  @Test
  void rewardsAreCostsWithTheirSignChanged() throws IOException {
    String moves = "p0 = " + ROWS + "\np1 = [[1, 0], [0.5, 0.5]]\n";
    JsonNode costs = Whittle.json("bound --arm {}", write(moves + "c0 = [1, 4]\nc1 = [2, 3]"));
    JsonNode rewards =
        Whittle.json("bound --arm {}", write(moves + "r0 = [-1, -4]\nr1 = [-2, -3]"));
    assertThat(costs.get("bound").asDouble()).isPositive();
    assertThat(rewards.get("bound")).isEqualTo(costs.get("bound"));
  }

  @ParameterizedTest
  @CsvSource({
    "bound --buffer 9, --buffer",
    "bound --fading on-off:0.1:0.3, --fading",
    "simulate --users 10 --delays, packets",
    "simulate --users 10 --policy queue-rate, queue",
    "simulate --users 10 --policy oldest-first, queue",
    "simulate --users 10 --policy proportional-fair, queue",
    "simulate --users 10 --policy id --engine counts, users"
  })
  void whatOnlyQueuesHaveIsRefused(String line, String part) {
    Whittle.run(line + " " + THREE).refused(part);
  }

  @Test
  void anArmWithNoIndexIsSentToLpPriority() {
    String line = "simulate --users 10 --slots 500 --arm ../docs/examples/not-indexable.json";
    Whittle.run(line).refused("not indexable", "lp-priority");
    Whittle.run(line + " --policy lp-priority").succeeded();
  }

  @Test
  void classesMayDifferInSize() throws IOException {
    Path two = write("P0 = " + ROWS + "\nP1 = " + ROWS + "\nR0 = [0, 0]\nR1 = [0, 1]");
    JsonNode index = Whittle.json("index " + THREE + " --arm {}", two);
    assertThat(index.at("/classes/0/index")).hasSize(3);
    // Serving changes no move, so the index is the reward that it adds.
    assertThat(index.at("/classes/1/index/1").asDouble()).isCloseTo(1, within(1e-7));
  }

  private Path write(String text) throws IOException {
    return Files.writeString(dir.resolve("arm.txt"), text);
  }
}
