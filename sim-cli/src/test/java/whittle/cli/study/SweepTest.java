package whittle.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.cli.Folders;
import whittle.cli.Whittle;

class SweepTest {
  private static final int TASKS = 16;

  @TempDir Path dir;
  private Path study;
  private Path out;

  @BeforeEach
  void writeStudy() throws IOException {
    out = dir.resolve("out");
    study =
        Files.writeString(
            dir.resolve("study.toml"),
            """
            alpha = [0.45, 0.5]
            users = [20, 1e9]
            policy = ["whittle", "max-weight"]
            slots = 200
            replications = 2
            seed = 7
            """);
  }

  @Test
  void aSecondRunDoesNothing() throws IOException {
    assertThat(ran("")).isEqualTo(TASKS);
    Map<String, String> first = Folders.contents(out);
    assertThat(ran("")).isZero();
    assertThat(Folders.contents(out)).isEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 20})
  void shardsAddUpToTheWholeByteForByte(int shards) throws IOException {
    int total = 0;
    for (int shard = shards - 1; shard >= 0; shard--) {
      total += ran("--threads 1 --shard " + shard + "/" + shards);
    }
    assertThat(total).isEqualTo(TASKS);
    assertThat(Folders.contents(out)).isEqualTo(unbroken(""));
  }

  @Test
  void shardsShareTheCostlyTasksEvenly() throws IOException {
    for (int shard = 0; shard < 4; shard++) {
      ran("--users 20,1e5 --engine users --shard " + shard + "/4");
      assertThat(Folders.contents(out.resolve("tasks")).values())
          .filteredOn(task -> task.contains("\"users\": 100000"))
          .hasSize(2 * (shard + 1));
    }
  }

  @Test
  void anUnfinishedStudySaysWhatIsMissing() {
    int left = TASKS - ran("--shard 1/3");
    assertThat(out.resolve("results.csv")).doesNotExist();
    assertThat(sweep("--pending 3").out()).isEqualTo("0,2\n");
    Whittle report = Whittle.run("report {}", out);
    assertThat(report.code()).isEqualTo(1);
    assertThat(report.err()).contains(left + " of its 16 tasks are missing", "users 20");
  }

  @Test
  void aLargerStudyReusesWhatIsDone() throws IOException {
    ran("");
    Map<String, String> tasks = Folders.contents(out.resolve("tasks"));
    List<String> rows = Files.readAllLines(out.resolve("results.csv"));

    String more = "--users 1e9,30,20 --alpha 0.50,0.45";
    assertThat(ran(more)).isEqualTo(TASKS / 2);
    assertThat(Files.readAllLines(out.resolve("results.csv"))).containsAll(rows);
    assertThat(ran(more + " --replications 3")).isEqualTo(12);
    assertThat(Folders.contents(out.resolve("tasks"))).containsAllEntriesOf(tasks);
    assertThat(Folders.contents(out)).isEqualTo(unbroken(more + " --replications 3"));
  }

  @Test
  void simulateRepeatsAnyRowFromItsSeed() {
    ran("");
    assertThat(Whittle.json("report {}", out).get("rows"))
        .hasSize(TASKS / 2)
        .allSatisfy(
            row -> {
              String line = "simulate --slots 200 --replications 2";
              for (String name : List.of("policy", "alpha", "users", "engine", "seed")) {
                line += " --" + name + " " + row.get(name).asText();
              }
              JsonNode cost = Whittle.json(line).get("cost");
              assertThat(List.of(cost.get("mean"), cost.get("stderr")))
                  .containsExactly(row.get("cost"), row.get("cost_stderr"));
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"empty", "cut short", "edited", "misplaced"})
  void aDamagedTaskIsNamedKeptAndComputedAgain(String damage) throws IOException {
    ran("");
    List<Path> tasks = Folders.files(out.resolve("tasks"));
    Path task = tasks.get(0);
    String good = Files.readString(task);
    String bad =
        switch (damage) {
          case "empty" -> "";
          case "cut short" -> good.substring(0, good.length() / 2);
          case "edited" -> good.replace("\"mean\": ", "\"mean\": 1");
          default -> Files.readString(tasks.get(1));
        };
    Files.writeString(task, bad);

    assertThat(sweep("").succeeded().err()).contains(task + " is damaged");
    assertThat(task).hasContent(good);
    assertThat(Path.of(task + ".damaged")).hasContent(bad);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--seed 8|seed",
        "--slots 300|slots",
        "--rates 5,11|rates",
        "--arrivals poisson:2|arrivals"
      })
  void resultsOfOtherInputsAreNeverMixedIn(String flags, String name) throws IOException {
    ran("");
    Map<String, String> before = Folders.contents(out);
    sweep(flags).refused("it holds a study with " + name);
    Whittle.run("reproduce --out {}", out).refused("it holds a study");
    assertThat(Folders.contents(out)).isEqualTo(before);
  }

  @Test
  void aPolicyTableCountsByItsContent() throws IOException {
    Path table = Files.writeString(dir.resolve("p.csv"), "1,0,0\n1,1,1\n");
    String flags = "--rates 2 --buffer 1 --policy table:" + table;
    assertThat(ran(flags)).isEqualTo(TASKS / 2);
    Files.writeString(table, "1;1;7\r\n1;0;3\r\n");
    assertThat(ran(flags)).isZero();
    Files.writeString(table, "1,0,1\n1,1,0\n");
    assertThat(ran(flags)).isEqualTo(TASKS / 2);
  }

  @Test
  void alphasThatPrintAlikeKeepTheirLabelsAndShowTheirChannels() {
    assertThat(sweep("--alpha 0.44999999999999996,0.45 --users 100 --slots 5000").succeeded().err())
        .contains("44 channels, and just misses 45")
        .hasLineCount(1);
    assertThat(Whittle.run("report {}", out).out())
        .containsPattern("0.44999999999999996 +100 +44 ")
        .containsPattern("0.45 +100 +45 ");
  }

  @Test
  void aShardOpensOnlyItsOwnTasks() throws IOException {
    ran("--shard 0/3");
    for (Path task : Folders.files(out.resolve("tasks"))) {
      Files.writeString(task, "damaged");
    }
    assertThat(sweep("--shard 1/3").succeeded().err()).isEmpty();
    Whittle last = sweep("--shard 2/3 --format json");
    assertThat(last.err()).contains("is damaged");
    assertThat(last.json().get("missing").asInt()).isPositive();
  }

  @Test
  void aCopyOutlivesTheStudyAndItsFiles() throws IOException {
    Path table = Files.writeString(dir.resolve("p.csv"), "1,0,0\n1,1,1\n");
    Path counts = Files.writeString(dir.resolve("c.csv"), "a:b\n0\n1\n");
    Files.writeString(
        study,
        "rates = 2\n"
            + "buffer = 1\n"
            + "users = 10\n"
            + "slots = 100\n"
            + "policy = 'table:p.csv'\n"
            + "arrivals = 'counts:"
            + counts
            + ":a:b'");
    Map<String, String> whole = unbroken("");
    sweep("--pending 1 --copy-to " + dir.resolve("copy")).succeeded();
    Files.delete(table);
    Files.writeString(counts, "a:b\n1\n");
    study = dir.resolve("copy/study.toml");
    assertThat(ran("")).isOne();
    assertThat(Folders.contents(out)).isEqualTo(whole);
  }

  @Test
  void someoneElsesResultsAreNotOverwritten() throws IOException {
    Path theirs = Files.writeString(Files.createDirectory(out).resolve("results.csv"), "mine");
    sweep("").refused("would be overwritten");
    assertThat(theirs).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --alpha 0.5,1.5          | 1.5
          --alpha 0.5,0.50         | the same
          --users 20,1             | --users
          --policy whittle,fair    | -Xmx
          --replications 125001    | 1,000,008 tasks
          --shard 3/3              | I from 0
          """)
  void theWholeGridIsCheckedBeforeAnythingIsWritten(String flags, String part) {
    sweep(flags).refused(part);
    assertThat(out).doesNotExist();
  }

  private Whittle sweep(String flags) {
    return Whittle.run("sweep {} --out {} " + flags, study, out);
  }

  private int ran(String flags) {
    return sweep(flags + " --format json").succeeded().json().get("ran").asInt(-1);
  }

  private Map<String, String> unbroken(String flags) throws IOException {
    Whittle.run("sweep {} --out {} " + flags, study, dir.resolve("whole")).succeeded();
    return Folders.contents(dir.resolve("whole"));
  }
}
