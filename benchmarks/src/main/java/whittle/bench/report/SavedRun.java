package whittle.bench.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.openjdk.jmh.util.ListStatistics;
import whittle.cli.input.BadInput;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;

/**
 * A run as it is kept: JMH's own JSON, and beside it the machine and the yardstick's times.
 *
 * @param about the CPU, JDK, commit and command, and the yardstick's nanoseconds per user
 */
record SavedRun(JsonNode about, JsonNode jmh) {
  static final String YARDSTICK_FIELD = "yardstick_ns_per_user";

  private static final String ABOUT_FILE = "run.json";
  private static final String JMH_FILE = "jmh.json";
  private static final double CONFIDENCE = 0.999;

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

  Optional<Score> score(Case wanted) {
    return Optional.ofNullable(scores().get(wanted));
  }

  /** Returns the average times in microseconds; results in other modes or units are left out. */
  Map<Case, Score> scores() {
    Map<Case, Score> scores = new LinkedHashMap<>();
    for (JsonNode result : jmh) {
      JsonNode time = result.path("primaryMetric");
      SortedMap<String, String> params = new TreeMap<>();
      result
          .path("params")
          .properties()
          .forEach(param -> params.put(param.getKey(), param.getValue().asText()));
      if (time.path("scoreUnit").asText().equals("us/op")) {
        scores.put(
            new Case(result.path("benchmark").asText().replace("whittle.bench.", ""), params),
            new Score(
                time.path("score").asDouble(),
                time.path("scoreError").asDouble(Double.NaN),
                result
                    .path("secondaryMetrics")
                    .path("gc.alloc.rate.norm")
                    .path("score")
                    .asDouble(Double.NaN)));
      }
    }
    ListStatistics yardstick = new ListStatistics();
    about
        .path(YARDSTICK_FIELD)
        .forEach(nanos -> yardstick.addValue(nanos.asDouble() * Target.YARDSTICK.users() / 1e3));
    if (yardstick.getN() > 0) {
      scores.put(
          Target.YARDSTICK,
          new Score(yardstick.getMean(), yardstick.getMeanErrorAt(CONFIDENCE), Double.NaN));
    }
    return scores;
  }
}
