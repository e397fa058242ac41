package whittle.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import whittle.cli.output.Json;

/**
 * One of our scripts in a Python process of its own. A call is a line of JSON each way through a
 * pipe.
 */
public final class Python implements AutoCloseable {
  /** Names a Python that has the benchmarks' requirements. */
  public static final String VARIABLE = "WHITTLE_PYTHON";

  private final String script;
  private final Process process;
  private final BufferedWriter input;
  private final BufferedReader output;

  Python(String script) throws IOException {
    this.script = script;
    String python = System.getenv().getOrDefault(VARIABLE, "");
    if (python.isEmpty()) {
      throw new IllegalArgumentException(
          script + " needs a Python with its packages; use scripts/bench");
    }
    try (InputStream text = Objects.requireNonNull(Python.class.getResourceAsStream(script))) {
      process =
          new ProcessBuilder(python, "-c", new String(text.readAllBytes(), StandardCharsets.UTF_8))
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
    }
    input = process.outputWriter(StandardCharsets.UTF_8);
    output = process.inputReader(StandardCharsets.UTF_8);
  }

  void send(JsonNode line) throws IOException {
    input.write(Json.compact(line) + "\n");
    input.flush();
  }

  /** Sends a line, and returns the numbers that answer it. */
  double[] ask(JsonNode line) throws IOException {
    send(line);
    String answer = output.readLine();
    if (answer == null) {
      throw new IOException(script + " gave no answer");
    }
    return Json.parse(answer.getBytes(StandardCharsets.UTF_8))
        .valueStream()
        .mapToDouble(JsonNode::asDouble)
        .toArray();
  }

  @Override
  public void close() {
    process.destroy();
  }
}
