package whittle.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import whittle.cli.Folders;
import whittle.cli.Whittle;

/** A study as version 1.0.0 stored it. Never regenerate it: every later version must open it. */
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
    assertThat(dir.resolve(RESULTS)).hasSameBinaryContentAs(STORED.resolve(RESULTS));
  }

  @Test
  void sweepRecognisesEveryTask() {
    assertThat(Whittle.json("sweep {}/study.toml --out {}/study", dir, dir).get("ran").asInt(-1))
        .isZero();
    assertThat(dir.resolve(RESULTS)).hasSameBinaryContentAs(STORED.resolve(RESULTS));
  }

  @Test
  void itsStudyFileStillGivesTheSameNumbers() {
    Whittle.run("sweep {}/study.toml --out {}/new", dir, dir).succeeded();
    assertThat(dir.resolve("new/results.csv")).hasSameBinaryContentAs(STORED.resolve(RESULTS));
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
