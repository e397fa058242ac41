package whittle.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import whittle.cli.output.Json;

/** Runs cases under JMH, and the C yardstick where scripts/bench has built it. */
final class Measurer {
  private static final int YARDSTICK_RUNS = 6;

  private final Options given;
  private final boolean quick;
  private final List<RunResult> results = new ArrayList<>();
  private final ObjectNode about = Json.object();

  /** The given JMH options override ours. */
  Measurer(Options given, boolean quick, String command) throws IOException {
    this.given = given;
    this.quick = quick;
    about
        .put("command", command)
        .put("commit", System.getenv().getOrDefault("WHITTLE_COMMIT", "unknown"));
    about.put("cpu", cpu()).put("cores", Runtime.getRuntime().availableProcessors());
    about.put("jdk", System.getProperty("java.vm.name") + " " + System.getProperty("java.version"));
    about.put("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
  }

  /** Runs the cases, unless the given options name benchmarks or parameters of their own. */
  SavedRun run(List<Case> cases) throws IOException, RunnerException {
    if (isCustom(given)) {
      results.addAll(new Runner(options().build()).run());
    } else {
      for (int i = 0; i < cases.size(); i++) {
        System.err.printf(
            "[%d/%d] %s %s%n",
            i + 1, cases.size(), cases.get(i).method(), cases.get(i).paramsText());
        measure(cases.get(i));
      }
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    ResultFormatFactory.getInstance(ResultFormatType.JSON, new PrintStream(text, true, UTF_8))
        .writeOut(results);
    JsonNode jmh = Json.parse(text.toByteArray());
    // Where the JVM is installed says nothing about the result.
    jmh.forEach(result -> ((ObjectNode) result).put("jvm", "java"));
    return new SavedRun(about, jmh);
  }

  private static boolean isCustom(Options given) {
    return !given.getIncludes().isEmpty()
        || Suite.full().stream()
            .flatMap(each -> each.params().keySet().stream())
            .anyMatch(name -> given.getParameter(name).hasValue());
  }

  private void measure(Case each) throws IOException, RunnerException {
    if (each.equals(Target.YARDSTICK)) {
      yardstick();
      return;
    }
    ChainedOptionsBuilder options = options().include(Pattern.quote("." + each.method()) + "$");
    each.params().forEach(options::param);
    results.addAll(
        new Runner(options.verbosity(given.verbosity().orElse(VerboseMode.SILENT)).build()).run());
  }

  private ChainedOptionsBuilder options() {
    ChainedOptionsBuilder options = new OptionsBuilder().parent(given).shouldFailOnError(true);
    if (given.getProfilers().stream().noneMatch(profiler -> profiler.getKlass().equals("gc"))) {
      options.addProfiler(GCProfiler.class);
    }
    if (quick) {
      options
          .forks(given.getForkCount().orElse(1))
          .measurementTime(given.getMeasurementTime().orElse(TimeValue.milliseconds(150)));
    }
    return options;
  }

  private void yardstick() throws IOException {
    String program = System.getenv().getOrDefault("WHITTLE_YARDSTICK", "");
    ArrayNode times = about.putArray(SavedRun.YARDSTICK_FIELD);
    for (int i = 0; i < YARDSTICK_RUNS && !program.isEmpty(); i++) {
      try (InputStream out =
          new ProcessBuilder(program, Long.toString(Case.MILLION), "10000")
              .start()
              .getInputStream()) {
        times.add(Double.parseDouble(new String(out.readAllBytes(), UTF_8).split(" ", 2)[0]));
      }
    }
  }

  private static String cpu() throws IOException {
    Path file = Path.of("/proc/cpuinfo");
    List<String> lines = Files.isReadable(file) ? Files.readAllLines(file) : List.of();
    String flags = field(lines, "flags");
    return field(lines, "model name")
        + " (family "
        + field(lines, "cpu family")
        + ", model "
        + field(lines, "model")
        + ")"
        + (flags.contains("avx512bw") ? ", AVX-512" : flags.contains("avx2") ? ", AVX2" : "");
  }

  private static String field(List<String> lines, String name) {
    return lines.stream()
        .map(line -> line.split("\\s*:\\s*", 2))
        .filter(parts -> parts.length == 2 && parts[0].equals(name))
        .map(parts -> parts[1])
        .findFirst()
        .orElse("unknown");
  }
}
