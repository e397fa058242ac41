package whittle.bench.report;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One benchmark method with a value for each of its parameters. */
record Case(String method, SortedMap<String, String> params) {
  static final long MILLION = 1_000_000;

  /** A parameter of the fork's JVM, and not of the benchmark. JMH records only the option. */
  static final String VECTORS = "vectors";

  static final String RELEASE = "1.1.0";
  private static final String BUILD = "build";
  private static final String SOLVER = "solver";
  private static final String HIGHS = "highs";
  static final String AVX2 = "AVX2";
  static final String AVX2_OPTION = "-XX:UseAVX=2";

  private static Case of(String method, Map<String, String> params) {
    return new Case(method, new TreeMap<>(params)).with("users", MILLION);
  }

  /** Returns the headline case, from which the other slots differ by {@link #with}. */
  static Case slot() {
    return of(
        "SlotBenchmark.slot",
        Map.of("scenario", "reference", "policy", "whittle", "engine", "vector", "threads", "1"));
  }

  /** Returns a short run of this build. */
  static Case run(String scenario, String policy) {
    return of("RunBenchmark.slot", Map.of("scenario", scenario, "policy", policy, BUILD, "this"));
  }

  /** Returns the same run on the library of the last release. */
  Case released() {
    return with(BUILD, RELEASE);
  }

  boolean isReleased() {
    return RELEASE.equals(params.get(BUILD));
  }

  static Case step(String engine) {
    return of("StepBenchmark.step", Map.of("engine", engine));
  }

  static Case episodeBound(String model) {
    return new Case(
        "EpisodeBoundBenchmark.bound",
        new TreeMap<>(Map.of("model", model, SOLVER, "whittle", "classes", "2")));
  }

  static Case replan() {
    return of("ReplanBenchmark.slot", Map.of(SOLVER, "whittle")).with("users", 1_000);
  }

  static Case episode() {
    return of("EpisodeBenchmark.episode", Map.of("policy", "lp-priority", "engine", "counts"));
  }

  /** Returns the same linear programme, solved by SciPy's HiGHS. */
  Case byHighs() {
    return with(SOLVER, HIGHS);
  }

  boolean needsHighs() {
    return HIGHS.equals(params.get(SOLVER));
  }

  boolean needsPython() {
    return List.of(HIGHS, "numpy", "markovianbandit").contains(params.getOrDefault(SOLVER, ""));
  }

  static Case rosterSlot(String model, long users) {
    return of("RosterBenchmark.slot", Map.of("model", model, SOLVER, "whittle"))
        .with("users", users);
  }

  static Case rosterIndex() {
    return of("RosterIndexBenchmark.index", Map.of(SOLVER, "whittle")).with("users", 100_000);
  }

  static Case table(String method, long users) {
    return of("TableBenchmark." + method, Map.of()).with("users", users);
  }

  /** Returns the same work as a baseline does it. */
  Case by(String solver) {
    return with(SOLVER, solver);
  }

  /** Returns whether the score is the heap in megabytes, and no time. */
  boolean isMemory() {
    return method.endsWith(".memory");
  }

  static Case baseline() {
    return of("BaselineBenchmark.slot", Map.of("scenario", "reference", "policy", "whittle"));
  }

  static Case scheduler(String method) {
    return of("SchedulerBenchmark.select", Map.of("method", method));
  }

  static Case mask(String method, String cutoff) {
    return of("MaskBenchmark.select", Map.of("method", method, "cutoff", cutoff));
  }

  static Case latency(long users) {
    return of("MaskBenchmark.latency", Map.of("method", "vector", "cutoff", "steady"))
        .with("users", users);
  }

  static Case tail(String method, long users) {
    return of("TailBenchmark." + method, Map.of()).with("users", users);
  }

  static Case process(String command) {
    return new Case(
        "ProcessBenchmark.run",
        new TreeMap<>(Map.of("command", command, "checkout", "WHITTLE_ROOT")));
  }

  /** Returns the same case in a JVM that is kept to AVX2. Only a run with AVX-512 measures it. */
  Case onAvx2() {
    return with(VECTORS, AVX2);
  }

  static Case arrivals(String method) {
    return of("ArrivalsBenchmark.draw", Map.of("method", method, "rate", "10"))
        .with("users", 8_192);
  }

  static Case theory(String method, String arrivals, int buffer) {
    return new Case("TheoryBenchmark." + method, new TreeMap<>(Map.of("arrivals", arrivals)))
        .with("buffer", buffer);
  }

  Case with(String param, Object value) {
    SortedMap<String, String> changed = new TreeMap<>(params);
    changed.put(param, value.toString());
    return new Case(method, changed);
  }

  /** Returns the users that one call handles, or NaN. */
  double users() {
    return Double.parseDouble(params.getOrDefault("users", "NaN"));
  }

  String paramsText() {
    return params.entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
  }
}
