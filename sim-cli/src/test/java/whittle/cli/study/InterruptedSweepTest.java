package whittle.cli.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.cli.Folders;
import whittle.cli.Whittle;

/** Whatever stops a sweep, the same command ends with the bytes of an unbroken one. */
@DisabledOnOs(OS.WINDOWS)
class InterruptedSweepTest {
  private static final String SWEEP = "sweep {} --out {} --threads 1";

  @TempDir static Path shared;
  private static Path study;

  @TempDir Path out;

  @BeforeAll
  static void runUnbroken() throws IOException {
    study =
        Files.writeString(
            shared.resolve("study.toml"), "users = [500, 1000]\nslots = 4000\nreplications = 24\n");
    Whittle.run("sweep {} --out {}", study, shared.resolve("whole")).succeeded();
  }

  /**
   * The JVM treats TERM as it does Ctrl-C, which a build in the background would have it ignore.
   */
  @ParameterizedTest
  @ValueSource(strings = {"KILL", "TERM"})
  @Tag("slow")
  void afterASignal(String signal) throws Exception {
    Path errors = shared.resolve(signal);
    Process process = Whittle.process("", SWEEP, study, out).redirectError(errors.toFile()).start();
    while (process.isAlive() && !Files.exists(out.resolve("tasks"))) {
      Thread.sleep(1);
    }
    if (signal.equals("KILL")) {
      process.destroyForcibly();
    } else {
      process.destroy();
    }
    assertThat(process.waitFor()).isGreaterThan(128);
    assertThat(errors).isEmptyFile();
    assertThat(out.resolve("results.csv")).doesNotExist();
    assertResumes();
  }

  @Test
  void afterAWriteFails() throws Exception {
    // 1,024 bytes hold the study's own file, and only part of a task's.
    ProcessBuilder limited = Whittle.process("-XX:-UsePerfData", SWEEP, study, out);
    limited.command().addAll(0, List.of("bash", "-c", "ulimit -f 1; exec \"$@\"", "bash"));
    Whittle run = Whittle.await(limited.start());
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).hasLineCount(1).contains("cannot be written");
    assertThat(Folders.files(out)).noneMatch(file -> file.toString().endsWith(".tmp"));
    assertResumes();
  }

  @Test
  @Tag("slow")
  void twoProcessesDoNoHarm() throws Exception {
    Process first = Whittle.process("", SWEEP, study, out).start();
    Process second = Whittle.process("", SWEEP, study, out).start();
    assertThat(Whittle.await(first).succeeded().err()).isEmpty();
    assertThat(Whittle.await(second).succeeded().err()).isEmpty();
    assertThat(Folders.contents(out)).isEqualTo(Folders.contents(shared.resolve("whole")));
  }

  private void assertResumes() throws IOException {
    assertThat(Whittle.run("sweep {} --out {}", study, out).succeeded().err()).isEmpty();
    assertThat(Folders.contents(out))
        .containsAllEntriesOf(Folders.contents(shared.resolve("whole")));
  }
}
