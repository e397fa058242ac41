package whittle.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
import whittle.bench.Python;
import whittle.cli.output.Json;

/** Runs cases under JMH, and the C yardstick where scripts/bench has built it. */
final class Measurer {

  private static final int ROUNDS = 4;
  private static final String CLASS_PATH = "java.class.path";

  private final Options given;
  private final ForkJvm jvm;
  private final boolean quick;
  private final ArrayNode results = Json.array();
  private final ObjectNode about = Json.object();

  /** The given JMH options override ours. */
  Measurer(Options given, boolean quick, String command) throws IOException {
    this.given = given;
    this.jvm = ForkJvm.of(given);
    this.quick = quick;
    about
        .put("command", command)
        .put("commit", System.getenv().getOrDefault("WHITTLE_COMMIT", "unknown"));
    about
        .put("cpu", Processor.here().description())
        .put("cores", Runtime.getRuntime().availableProcessors());
    about.put(SavedRun.VECTORS_FIELD, System.getenv().getOrDefault("WHITTLE_VECTORS", "unknown"));
    about.put("jdk", System.getProperty("java.vm.name") + " " + System.getProperty("java.version"));
    about.put("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
  }

  /** Runs the cases, unless the given options name benchmarks or parameters of their own. */
  SavedRun run(List<Case> cases) throws IOException, RunnerException {
    if (isCustom(given)) {
      add(new Runner(options().build()).run());
      return new SavedRun(about, results);
    }
    return run(cases, cases.stream().filter(Suite.repeated()::contains).toList());
  }

  /**
   * Runs a fork of each case, and by default more rounds of some, so that a slow spell falls on all
   * alike.
   */
  SavedRun run(List<Case> cases, List<Case> repeated) throws IOException, RunnerException {
    if (quick || given.getForkCount().hasValue()) {
      runRounds(cases, 1, given.getForkCount().orElse(1));
    } else {
      runRounds(cases, 1, 1);
      runRounds(repeated, 2, ROUNDS);
    }
    if (cases.containsAll(GapTimes.CASES)) {
      about.set(GapTimes.FIELD, Json.of(GapTimes.slots()));
    }
    return new SavedRun(about, results);
  }

  private void runRounds(List<Case> cases, int first, int last)
      throws IOException, RunnerException {
    for (int round = first; round <= last; round++) {
      for (Case each : cases) {
        System.err.printf("[round %d] %s %s%n", round, each.method(), each.paramsText());
        measure(each);
      }
    }
  }

  private void add(Collection<RunResult> more) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    ResultFormatFactory.getInstance(ResultFormatType.JSON, new PrintStream(text, true, UTF_8))
        .writeOut(more);
    Json.parse(text.toByteArray()).forEach(this::add);
  }

  /**
   * Where the JVM is installed says nothing about the result, and the samples are too many to keep.
   */
  private void add(JsonNode result) {
    ((ObjectNode) result.path("primaryMetric")).remove("rawDataHistogram");
    if (result.path("secondaryMetrics") instanceof ObjectNode others) {
      others.retain("gc.alloc.rate.norm", SavedRun.HEAP_FIELD);
    }
    results.add(((ObjectNode) result).put("jvm", "java"));
  }

  /** A call that takes seconds is its own warm-up. */
  private static boolean isLong(Case each) {
    return (each.needsHighs() && !each.equals(Case.replan().byHighs()))
        || each.method().startsWith("TableBenchmark.")
        || each.equals(Target.LONG_INDEX)
        || each.equals(Target.LONG_INDEX.with("arrivals", "dense"));
  }

  /** Returns whether the options name benchmarks or parameters of their own. */
  static boolean isCustom(Options given) {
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
    boolean onAvx2 = each.params().containsKey(Case.VECTORS);
    String release = System.getenv().getOrDefault("WHITTLE_RELEASE", "");
    if ((onAvx2 && !new SavedRun(about, results).usedAvx512())
        || (each.isReleased() && release.isEmpty())
        || (each.needsPython() && System.getenv().getOrDefault(Python.VARIABLE, "").isEmpty())) {
      return;
    }
    ChainedOptionsBuilder options =
        options().include(Pattern.quote("." + each.method()) + "$").forks(1);
    if (isLong(each)) {
      options.warmupIterations(0).measurementIterations(1);
    }
    if (onAvx2) {
      options.jvmArgsPrepend(
          Stream.concat(jvm.options().stream(), Stream.of(Case.AVX2_OPTION))
              .toArray(String[]::new));
    }
    each.params().forEach(options::param);
    // JMH gives its forks the class path in this property, and has no option for another.
    String own = System.getProperty(CLASS_PATH);
    System.setProperty(CLASS_PATH, each.isReleased() ? release + File.pathSeparator + own : own);
    try {
      add(
          new Runner(options.verbosity(given.verbosity().orElse(VerboseMode.SILENT)).build())
              .run());
    } finally {
      System.setProperty(CLASS_PATH, own);
    }
  }

  private ChainedOptionsBuilder options() {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .parent(given)
            .shouldFailOnError(true)
            .jvmArgsPrepend(jvm.options().toArray(String[]::new));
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
    ArrayNode times = about.withArrayProperty(SavedRun.YARDSTICK_FIELD);
    if (!program.isEmpty()) {
      try (InputStream out =
          new ProcessBuilder(program, Long.toString(Case.MILLION), "10000")
              .start()
              .getInputStream()) {
        times.add(Double.parseDouble(new String(out.readAllBytes(), UTF_8).split(" ", 2)[0]));
      }
    }
  }
}
