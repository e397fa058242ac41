package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show: its streams, its locale and its heap. */
class ProcessTest {
  @TempDir Path dir;

  @Test
  void aClosedPipeEndsQuietly() throws Exception {
    Process process = Whittle.process("", "index --buffer 30000 --format csv").start();
    assertThat(process.getInputStream().read()).isEqualTo('c');
    process.getInputStream().close();
    assertThat(process.getErrorStream().readAllBytes()).isEmpty();
    assertThat(process.waitFor()).isZero();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsAFailure() throws Exception {
    Whittle run =
        Whittle.await(Whittle.process("", "bound").redirectOutput(new File("/dev/full")).start());
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).hasLineCount(1).contains("standard output cannot be written");
  }

  @ParameterizedTest
  @ValueSource(strings = {"de", "tr"})
  @Tag("slow")
  void theLocaleChangesNoOutput(String language) throws Exception {
    String line =
        "converge --users 100,1e4 --slots 200 --replications 2 --policy WHITTLE --start FIXED-POINT"
            + " --arrivals UNIFORM,POISSON:4.5 --out {}";
    Whittle plain = Whittle.run(line, dir.resolve("plain"));
    String flags =
        "-Duser.language=" + language + " -Duser.country=" + language.toUpperCase(Locale.ROOT);
    assertThat(Whittle.await(Whittle.process(flags, line, dir.resolve("local")).start()))
        .isEqualTo(plain.succeeded());
    assertThat(Folders.contents(dir.resolve("local")))
        .isEqualTo(Folders.contents(dir.resolve("plain")));
  }

  @Test
  void aTerminalGetsAProgressBarAndTheSameResults() throws Exception {
    String line = "converge --users 100,1e4 --slots 200 --replications 2";
    Whittle run = Whittle.await(Whittle.process("-Dwhittle.progress=true", line).start());
    assertThat(run.succeeded().out()).isEqualTo(Whittle.run(line).out());
    assertThat(run.err())
        .containsPattern("\rconverge +\\d+% \\[")
        .doesNotContain("\n")
        .endsWith(" \r");
  }

  @Test
  @Tag("slow")
  void tenMillionRowsAreStreamed() throws Exception {
    Path file = dir.resolve("counts.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int row = 0; row < 10_000_000; row += 5) {
        out.write("0\n1\n2\n3\n4\n");
      }
    }
    JsonNode json = inHeap(24, "bound --arrivals counts:" + file + " --arrivals uniform");
    assertThat(json.at("/inputs/arrivals/0").asText()).isEqualTo("pmf:0.2,0.2,0.2,0.2,0.2");
    assertThat(json.get("bound").asDouble()).isCloseTo(4.55, within(1e-6));
  }

  /** Neither a double for each slot nor an int for each user would fit. */
  @ParameterizedTest
  @CsvSource({
    "16, simulate --users 2 --slots 3e6 --delays, /slots, 3000000",
    "256, simulate --users 1e8 --slots 2 --warmup 0, /users, 100000000"
  })
  @Tag("slow")
  void memoryIsBounded(int megabytes, String line, String field, long value) throws Exception {
    assertThat(inHeap(megabytes, line).at(field).asLong()).isEqualTo(value);
  }

  private static JsonNode inHeap(int megabytes, String line) throws Exception {
    Process process = Whittle.process("-Xmx" + megabytes + "m", line + " --format json").start();
    return Whittle.await(process).succeeded().json();
  }
}
