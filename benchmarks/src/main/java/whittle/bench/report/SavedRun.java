package whittle.bench.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import whittle.cli.input.BadInput;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;

/**
 * A run as it is kept: JMH's own JSON, and beside it the machine and the yardstick's times.
 *
 * @param about the CPU, vector units, JDK, commit and command, and the yardstick's nanoseconds per
 *     user
 */
record SavedRun(JsonNode about, JsonNode jmh) {
  static final String VECTORS_FIELD = "vectors";
  static final String YARDSTICK_FIELD = "yardstick_ns_per_user";

  static final String HEAP_FIELD = "megabytes";
  private static final String ABOUT_FILE = "run.json";
  private static final String JMH_FILE = "jmh.json";

  static SavedRun read(Path directory) {
    try {
      return new SavedRun(
          Json.parse(Files.readAllBytes(directory.resolve(ABOUT_FILE))),
          Json.parse(Files.readAllBytes(directory.resolve(JMH_FILE))));
    } catch (IOException unreadable) {
      throw new BadInput(
          directory.toString(),
          "no readable "
              + ABOUT_FILE
              + " and "
              + JMH_FILE
              + "; give a directory that scripts/bench wrote");
    }
  }

  void write(OutputDirectory directory) {
    directory.write(ABOUT_FILE, Json.pretty(about));
    directory.write(JMH_FILE, Json.compact(jmh) + "\n");
  }

  boolean usedAvx512() {
    return about.path(VECTORS_FIELD).asText().equals("AVX-512");
  }

  Optional<Score> score(Case wanted) {
    return Optional.ofNullable(scores().get(wanted));
  }

  /**
   * Returns the times in microseconds, and the heap of cases that measure it; other units are left
   * out.
   */
  Map<Case, Score> scores() {
    Map<Case, List<JsonNode>> results = new LinkedHashMap<>();
    for (JsonNode result : jmh) {
      SortedMap<String, String> params = new TreeMap<>();
      result
          .path("params")
          .properties()
          .forEach(param -> params.put(param.getKey(), param.getValue().asText()));
      if (usedAvx512()
          && result
              .path("jvmArgs")
              .valueStream()
              .anyMatch(arg -> arg.asText().equals(Case.AVX2_OPTION))) {
        params.put(Case.VECTORS, Case.AVX2);
      }
      if (result.at("/primaryMetric/scoreUnit").asText().equals("us/op")) {
        results
            .computeIfAbsent(
                new Case(result.path("benchmark").asText().replace("whittle.bench.", ""), params),
                key -> new ArrayList<>())
            .add(result);
      }
    }
    Map<Case, Score> scores = new LinkedHashMap<>();
    results.forEach(
        (each, rounds) -> scores.put(each, each.isMemory() ? heap(rounds) : score(rounds)));
    List<Double> yardstick =
        about
            .path(YARDSTICK_FIELD)
            .valueStream()
            .map(nanos -> nanos.asDouble() * Target.YARDSTICK.users() / 1e3)
            .toList();
    if (!yardstick.isEmpty()) {
      scores.put(Target.YARDSTICK, new Score(yardstick, Double.NaN, Map.of()));
    }
    return scores;
  }

  private static Score heap(List<JsonNode> rounds) {
    return new Score(
        rounds.stream()
            .map(round -> round.at("/secondaryMetrics/" + HEAP_FIELD + "/score").asDouble())
            .toList(),
        Double.NaN,
        Map.of());
  }

  private static Score score(List<JsonNode> rounds) {
    List<Double> forks =
        rounds.stream()
            .map(round -> round.path("primaryMetric"))
            .flatMap(
                time ->
                    time.has("rawData")
                        ? time.path("rawData")
                            .valueStream()
                            .map(
                                fork ->
                                    fork.valueStream()
                                        .mapToDouble(JsonNode::asDouble)
                                        .average()
                                        .orElseThrow())
                        : Stream.of(time.path("score").asDouble()))
            .toList();
    boolean sampled = rounds.get(0).path("mode").asText().equals("sample");
    return new Score(
        forks,
        median(rounds, "/secondaryMetrics/gc.alloc.rate.norm/score"),
        Stream.of("50.0", "99.0", "99.9")
            .filter(percent -> sampled)
            .collect(
                Collectors.toMap(
                    percent -> percent,
                    percent -> median(rounds, "/primaryMetric/scorePercentiles/" + percent))));
  }

  private static double median(List<JsonNode> rounds, String field) {
    double[] sorted =
        rounds.stream()
            .mapToDouble(round -> round.at(field).asDouble(Double.NaN))
            .sorted()
            .toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
