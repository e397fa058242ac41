package whittle.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.assertj.core.api.Assertions.within;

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
import whittle.cli.Folders;
import whittle.cli.Whittle;

/** A study in each format. Never regenerate them: every later version must open them. */
class StoredStudyTest {
  private static final Path STORED = Path.of("src/test/resources/stored/format-1");
  private static final Path RESULTS = Path.of("study", "results.csv");

  @TempDir Path dir;

  @BeforeEach
  void copy() throws IOException {
    Folders.copy(STORED, dir);
    Files.delete(dir.resolve(RESULTS));
  }

  @Test
  void reportReadsItWhole() {
    Whittle.run("report {}/study", dir).succeeded();
    assertHasTheStoredCells(dir.resolve(RESULTS));
  }

  @Test
  void sweepRecognisesEveryTask() {
    assertThat(Whittle.json("sweep {}/study.toml --out {}/study", dir, dir).get("ran").asInt(-1))
        .isZero();
    assertHasTheStoredCells(dir.resolve(RESULTS));
  }

  @Test
  void itsStudyFileStillGivesTheSameNumbers() {
    Whittle.run("sweep {}/study.toml --out {}/new", dir, dir).succeeded();
    assertHasTheStoredCells(dir.resolve("new/results.csv"));
  }

  @ParameterizedTest
  @CsvSource({"format-2, links", "format-2, arms", "format-3, drops", "format-3, population"})
  void aLaterFormatOpensResumesAndRepeats(String format, String name, @TempDir Path copy)
      throws IOException {
    Path stored = STORED.resolveSibling(format);
    Folders.copy(stored, copy);
    Files.delete(copy.resolve(name).resolve("results.csv"));
    Whittle.run("report {}", copy.resolve(name)).succeeded();
    String sweep = "sweep {} --out {}";
    Path study = copy.resolve(name + ".toml");
    assertThat(Whittle.json(sweep, study, copy.resolve(name)).get("ran").asInt(-1)).isZero();
    Whittle.run(sweep, study, copy.resolve("new")).succeeded();
    for (String out : List.of(name, "new")) {
      assertThat(Files.readAllLines(copy.resolve(out).resolve("results.csv")))
          .zipSatisfy(
              Files.readAllLines(stored.resolve(name).resolve("results.csv")),
              (line, old) -> assertThat(line + ",").startsWith(old + ","));
    }
  }

  /** A bound's last digits are the solver's, so only the costs must repeat to the bit. */
  @Test
  void aStudyOfEpisodesOpensResumesAndRepeats(@TempDir Path copy) throws IOException {
    Folders.copy(STORED.resolveSibling("format-3"), copy);
    String stored = contentOf(copy.resolve("episodes/results.csv").toFile());
    Files.delete(copy.resolve("episodes/results.csv"));
    String sweep = "sweep {}/episodes.toml --out {}";
    assertThat(Whittle.json(sweep, copy, copy.resolve("episodes")).get("ran").asInt(-1)).isZero();
    assertThat(Files.readAllLines(copy.resolve("episodes/results.csv")))
        .zipSatisfy(
            stored.lines().toList(), (line, old) -> assertThat(line + ",").startsWith(old + ","));
    Whittle.run(sweep, copy, copy.resolve("new")).succeeded();
    assertThat(Whittle.json("report {}/new", copy).get("rows"))
        .zipSatisfy(
            Whittle.json("report {}/episodes", copy).get("rows"),
            (row, old) -> {
              assertThat(row.get("cost")).isEqualTo(old.get("cost"));
              assertThat(row.get("gap").asDouble())
                  .isCloseTo(old.get("gap").asDouble(), within(1e-7));
            });
  }

  /** Later columns may follow. The two mean delays below 1 were wrong, and are the only change. */
  private static void assertHasTheStoredCells(Path results) {
    List<String> stored =
        contentOf(STORED.resolve(RESULTS).toFile())
            .replace("0.9999999717921301", "1.0")
            .replace("0.9987873888439772", "1.0")
            .lines()
            .toList();
    assertThat(contentOf(results.toFile()).lines().toList())
        .zipSatisfy(stored, (line, old) -> assertThat(line).startsWith(old + ","));
  }

  @Test
  void aLaterFormatIsRefusedAndLeftAlone() throws IOException {
    Path task = Folders.files(dir.resolve("study/tasks")).get(0);
    Files.writeString(
        task, Files.readString(task).replace("\"format_version\": 1", "\"format_version\": 99"));
    Map<String, String> before = Folders.contents(dir);
    Whittle.run("sweep {}/study.toml --out {}/study", dir, dir).refused("format version 99");
    Whittle.run("report {}/study", dir).refused("format version 99");
    assertThat(Folders.contents(dir)).isEqualTo(before);
  }
}
