package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EpisodeCommandsTest {
  private static final String ARM = "--arm ../docs/examples/three-states.json";
  private static final String MOVES = "\"P0\": [[1, 0], [0, 1]], \"P1\": [[0, 1], [0, 1]]";

  @TempDir Path dir;

  private static Stream<Reference> references() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/reference/episodes.csv")).stream()
        .skip(1)
        .map(line -> line.substring(1).replace("arms/", "../docs/examples/").split("\",", -1))
        .map(halves -> new Reference(halves[0], halves[1].split(",", -1)));
  }

  private record Reference(String command, String field, double value, double stderr) {
    Reference(String command, String[] cells) {
      this(command, cells[0], Double.parseDouble(cells[1]), Double.parseDouble(cells[2]));
    }

    boolean isSimulated() {
      return command.startsWith("simulate");
    }
  }

  /** The exact solver takes a simulation's place where the value is exact, up to 20 users. */
  static Stream<Reference> exact() throws IOException {
    return references().filter(each -> each.stderr == 0 && !each.command.contains("--users 50"));
  }

  static Stream<Reference> simulated() throws IOException {
    return references().filter(Reference::isSimulated);
  }

  @ParameterizedTest
  @MethodSource("exact")
  void exactReferenceValuesHold(Reference row) {
    JsonNode json = Whittle.json(row.command.replace("simulate", "optimal"));
    String lastWord = row.command.substring(row.command.lastIndexOf(' ') + 1);
    JsonNode found = row.isSimulated() ? json.get("policies").get(lastWord) : json.get(row.field);
    assertThat(found.asDouble()).isCloseTo(row.value, within(1e-7 * Math.abs(row.value)));
  }

  @ParameterizedTest
  @MethodSource("simulated")
  @Tag("slow")
  void simulatedReferenceValuesHold(Reference row) {
    JsonNode found = Whittle.json(row.command).get(row.field);
    double error = Math.hypot(row.stderr, found.get("stderr").asDouble());
    assertThat(error).isLessThan((row.field.equals("gap") ? 0.08 : 0.003) * Math.abs(row.value));
    assertThat(found.get("mean").asDouble()).isCloseTo(row.value, within(4 * error));
  }

  @Test
  void theBernoulliBanditsTinyGapIsResolved() {
    JsonNode gap =
        Whittle.json(
                "simulate --arm bernoulli:15 --horizon 15 --users 38400 --channels 12800 --engine"
                    + " counts --replications 20000 --policy lp-priority")
            .get("gap");
    assertThat(gap.get("stderr").asDouble()).isLessThan(0.03 * gap.get("mean").asDouble());
    assertThat(gap.get("mean").asDouble())
        .isCloseTo(9.729634e-6, within(4 * Math.hypot(8.2e-8, gap.get("stderr").asDouble())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          bound --horizon 0                                     | --horizon: 0
          bound --horizon 2501                                  | 2,500
          bound --horizon 1.5                                   | whole number
          bound --horizon inf                                   | 0.9917
          bound --horizon inf --discount 0.992                  | 0.9917
          bound --horizon 5 --discount 0                        | --discount: 0
          bound --horizon 400 --discount 0.1                    | beyond 300
          bound --horizon 2000 --buffer 2000 --rates 900 --start full | shorter horizon
          bound --horizon 2500 --buffer 30000                   | -Xmx
          bound --discount 0.9                                  | give --horizon
          bound --start full                                    | give --horizon
          optimal --start full                                  | give --horizon
          simulate --out somewhere                              | give --horizon
          simulate --horizon 5 --slots 10                       | --slots
          converge --horizon 5 --warmup 0                       | --warmup
          fluid --horizon 5 --slots 10                          | --slots
          gap --horizon 5 --paths 1000                          | --paths
          converge --horizon 5 --epsilon 0.1                    | --epsilon
          converge --horizon 5 --replications 1                 | --replications
          simulate --horizon 5 --delays                         | steady state
          simulate --horizon 5 --policy id                      | lp-priority
          optimal --horizon 5 --policy ftva                     | lp-priority
          fluid --horizon 5 --policy round-robin                | history
          optimal --horizon 200 --users 4 --buffer 9 --policy lp-update | minutes
          simulate --horizon 1000 --policy lp-update            | shorter lookahead
          simulate --start state:51                             | no state 51
          simulate --start mix:0,0                              | no users
          simulate --start mix:1,-1                             | 0 or more
          simulate --start empty,full,full                      | one per class
          fluid --start half                                    | state:I
          simulate --policy lp-update --lookahead 0             | --lookahead: 0
          simulate --policy lp-update --lookahead 2500 --buffer 200 --rates 100 | shorter lookahead
          index --arm age:2:10                                  | probability
          index --arm age:0.5                                   | age:P:CAP
          index --arm bernoulli:89                              | 1 to 88
          index --arm belief:0.2:0.8:2001                       | 2,000
          """)
  void badInputIsRefused(String line, String part) {
    Whittle.run(line).refused(part);
  }

  @Test
  void keysThatACommandIgnoredStayIgnoredWithoutAHorizon() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("s.toml"),
            "discount = 0,9\nstart = \"full\"\nout = \"made\"\nusers = 20\n");
    assertThat(Whittle.json("bound --scenario {}", file).get("bound").asDouble())
        .isCloseTo(4.55, within(1e-12));
    Whittle.run("simulate --slots 300 --scenario {}", file).succeeded();
    assertThat(dir.resolve("made")).doesNotExist();

    JsonNode episode = Whittle.json("simulate --horizon 2 --replications 5 --scenario {}", file);
    double second = episode.at("/trajectory/1/cost").asDouble();
    assertThat(episode.at("/cost/mean").asDouble()).isCloseTo(50 + 0.9 * second, within(1e-10));
    assertThat(dir.resolve("made/trajectory.svg")).content().contains("plan");
    assertThat(Files.readAllLines(dir.resolve("made/trajectory.csv"))).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--start mix:1,1,2 --start state:7", "--start mix:1,1,2,state:7"})
  void startsGoByClassInTheLongRunToo(String flags) {
    double cost = (1.25 + 7) / 2;
    assertThat(Whittle.json("fluid " + flags).at("/trajectory/0/cost").asDouble()).isEqualTo(cost);
    JsonNode run = Whittle.json("simulate --users 8 --slots 1 --warmup 0 " + flags);
    assertThat(run.at("/cost/mean").asDouble()).isEqualTo(cost);
    assertThat(run.at("/inputs/start").asText()).isEqualTo("mix:1,1,2,state:7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"RT\": [0, 8] | -1",
        "\"ct\": [[0], [-8]] | -1",
        "\"RT\": 4 | -2",
        "\"title\": \"none\" | 0"
      })
  void aFilesFinalRewardIsDiscountedAndRecorded(String entry, double bound) throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("a.json"), "{" + MOVES + ", \"R0\": 0, \"R1\": 0, " + entry + "}");
    String line = "bound --horizon 1 --discount 0.5 --alpha 0.25 --arm {}";
    JsonNode first = Whittle.json(line, file);
    assertThat(first.get("bound").asDouble()).isCloseTo(bound, within(1e-12));
    Files.writeString(file, first.at("/inputs/arm/0/content").toString());
    JsonNode again = Whittle.json(line, file);
    assertThat(again.get("bound")).isEqualTo(first.get("bound"));
    assertThat(again.at("/inputs/arm/0/digest")).isEqualTo(first.at("/inputs/arm/0/digest"));
    Files.writeString(file, "{" + MOVES + ", \"R0\": 0, \"R1\": 0}");
    assertThat(
            Whittle.json(line, file)
                .at("/inputs/arm/0/digest")
                .equals(first.at("/inputs/arm/0/digest")))
        .isEqualTo(bound == 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"RT\": [1, 2, 3] | RT has 3",
        "\"RT\": 1, \"CT\": 1 | RT or CT",
        "\"CT\": [[1, 2], [3, 4]] | 2 states"
      })
  void aWrongFinalRewardIsNamed(String entry, String part) throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("a.json"), "{" + MOVES + ", \"R0\": 0, \"R1\": 0, " + entry + "}");
    Whittle.run("index --arm {}", file).refused("a.json", part);
  }

  @Test
  void aFileWinsOverAStandardModel() throws IOException {
    Path scenario = Files.writeString(dir.resolve("s.toml"), "arm = \"bernoulli:3\"\n");
    assertThat(Whittle.json("index --scenario {}", scenario).at("/inputs/arm/0/states").asInt())
        .isEqualTo(6);
    Files.copy(Path.of("../docs/examples/three-states.json"), dir.resolve("bernoulli:3"));
    assertThat(Whittle.json("index --scenario {}", scenario).at("/inputs/arm/0/states").asInt())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fluid", "gap", "converge"})
  void outWritesTheFigureAndItsTable(String command) {
    String sizes = command.equals("fluid") ? "" : " --users 100,1000 --replications 20";
    Whittle.run(command + " --horizon 4 --policy whittle --out {} " + ARM + sizes, dir).succeeded();
    assertThat(dir.resolve(command + ".svg")).content().contains("whittle");
    assertThat(dir.resolve(command + ".csv")).isNotEmptyFile();
  }

  @Test
  void aPolicyThatRanksAllAlikeIsPointedOut() {
    assertThat(
            Whittle.run(
                    "simulate --arm age:0.5:9 --horizon 3 --users 10 --replications 2 --policy"
                        + " myopic")
                .succeeded()
                .err())
        .contains("ranks all states alike");
  }

  @Test
  void aStudySweepsStartsAndEachPointCanBeRepeatedAlone() throws IOException {
    Path study =
        Files.writeString(
            dir.resolve("s.toml"),
            "horizon = 6\n"
                + "users = [10, 40]\n"
                + "replications = 30\n"
                + "start = [[\"mix:1,2\", \"full\"], [\"state:3\"]]\n");
    String sweep = "sweep {} --out {}";
    assertThat(Whittle.json(sweep, study, dir.resolve("out")).get("ran").asInt()).isEqualTo(4);
    JsonNode rows = Whittle.json("report {}", dir.resolve("out")).get("rows");
    assertThat(rows.findValuesAsText("start"))
        .containsExactly("mix:1,2,full", "mix:1,2,full", "state:3", "state:3");
    JsonNode alone =
        Whittle.json(
            "simulate --horizon 6 --users 40 --replications 30 --start mix:1,2,full" + " --seed {}",
            rows.at("/1/seed").asLong());
    assertThat(alone.at("/cost/mean")).isEqualTo(rows.at("/1/cost"));

    assertThat(
            Whittle.json(sweep + " --start state:3,mix:1,2", study, dir.resolve("out"))
                .get("ran")
                .asInt())
        .isEqualTo(2);
    assertThat(
            Whittle.json(sweep + " --replications 31", study, dir.resolve("out"))
                .get("ran")
                .asInt())
        .isEqualTo(4);
    Whittle.run(sweep + " --horizon 7", study, dir.resolve("out")).refused("horizon");
  }

  @Test
  void anUnfinishedStudyReportsWhatIsMissing() throws IOException {
    Path study =
        Files.writeString(
            dir.resolve("s.toml"), "horizon = 3\nusers = [10, 40]\nreplications = 5\n");
    Whittle.run("sweep {} --out {} --shard 0/2", study, dir.resolve("out")).succeeded();
    Whittle report = Whittle.run("report {}", dir.resolve("out"));
    assertThat(report.code()).isEqualTo(1);
    assertThat(report.out()).containsOnlyOnce("missing");
  }
}
