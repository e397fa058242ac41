package whittle.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import whittle.cli.output.Json;
import whittle.cli.output.Terminal;

/** How a command line ended. In a line, spaces separate words, and each {} takes a value. */
public record Whittle(int code, String out, String err) {
  public static Whittle run(String line, Object... values) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal = new Terminal(out, new PrintStream(err, true, UTF_8), false);
    int code = new Cli(terminal).run(words(line, values).toArray(String[]::new));
    return new Whittle(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs a line that must succeed, and returns its JSON. */
  public static JsonNode json(String line, Object... values) {
    return run(line + " --format json", values).succeeded().json();
  }

  /** Returns the line as a process of its own. */
  public static ProcessBuilder process(String jvmFlags, String line, Object... values) {
    ProcessBuilder process = java(jvmFlags, Main.class.getName());
    process.command().addAll(words(line, values));
    return process;
  }

  /** Returns a JVM on the tests' class path that runs a class or a source file. */
  public static ProcessBuilder java(String jvmFlags, String main) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(words(jvmFlags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
    return new ProcessBuilder(command);
  }

  /** Waits for a process that writes little to standard error. */
  public static Whittle await(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Whittle(process.waitFor(), out, err);
  }

  public Whittle succeeded() {
    assertThat(code).as(err).isZero();
    return this;
  }

  /** Asserts exit code 2, no output, and one line that has all these parts. */
  public void refused(String... parts) {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).hasLineCount(1).startsWith("whittle: ").contains(parts);
    assertThat(err).doesNotContain("Exception");
  }

  public JsonNode json() {
    try {
      return Json.parse(out.getBytes(UTF_8));
    } catch (IOException invalid) {
      throw new UncheckedIOException(invalid);
    }
  }

  private static List<String> words(String line, Object... values) {
    Iterator<Object> next = Arrays.asList(values).iterator();
    return Arrays.stream(line.split(" +"))
        .filter(word -> !word.isEmpty())
        .map(word -> word.contains("{}") ? word.replace("{}", next.next().toString()) : word)
        .toList();
  }
}
