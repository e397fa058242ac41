package whittle.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;

/** Shows that the harnesses run and that the report reads them. Nothing here asserts on a time. */
class BenchTest {
  @TempDir Path directory;

  @Test
  void everyHarnessRunsInEveryScenario() throws Exception {
    System.setProperty("jmh.ignoreLock", "true");
    String jmh =
        "-f 0 -wi 0 -i 1 -r 5ms -v SILENT -p users=1000 -p engine=scalar,counts"
            + " -p scenario=reference,poisson,"
            + String.join(",", Target.SCENARIOS);
    assertThat(bench(jmh + " -e Arrivals")).isZero();
    assertThat(SavedRun.read(directory).scores().keySet())
        .extracting(Case::method)
        .containsAll(
            Suite.full().stream()
                .map(Case::method)
                .filter(name -> !name.matches("slot.c|Arrivals.*"))
                .toList());
    assertThat(
            bench(
                "Slot Baseline Arrivals -f 0 -wi 0 -i 1 -r 5ms -v SILENT -p users=1000 -p"
                    + " policy=fair -p engine=scalar -p method=scalar,splittable,commons-rng"))
        .isZero();
    assertThat(SavedRun.read(directory).scores()).hasSize(5);
    assertThat(directory.resolve("report.md")).content().contains("ArrivalsBenchmark.draw", "jdk:");
    assertThat(directory.resolve("speed.svg")).isNotEmptyFile();
  }

  private int bench(String args) throws Exception {
    return Bench.run(
        Stream.concat(Stream.of("--out", directory.toString()), Stream.of(args.split(" ")))
            .toList());
  }

  @Test
  void aTargetIsMetOrMissedByItsRatio() {
    assertThat(
            new Report(run(Map.of(Case.baseline(), 5_100.0, Case.slot(), 100.0)))
                .targets()
                .get(0)
                .texts())
        .contains("51.0 +/- 2.6", "yes");
    assertThat(
            new Report(run(Map.of(Case.baseline(), 4_900.0, Case.slot(), 100.0)))
                .targets()
                .get(0)
                .texts())
        .contains("NO");
  }

  @Test
  void onlyDifferencesBeyondTheErrorsAreFlagged() throws Exception {
    assertThat(compare(100, 109)).isZero();
    assertThat(compare(100, 111)).isOne();
    assertThat(compare(111, 100)).isZero();
    assertThat(Bench.run(List.of("--compare", "nowhere", "nowhere"))).isEqualTo(2);
  }

  private int compare(double before, double after) throws Exception {
    Path later = Files.createDirectories(directory.resolve("later"));
    run(Map.of(Case.slot(), before)).write(new OutputDirectory(directory));
    run(Map.of(Case.slot(), after)).write(new OutputDirectory(later));
    return Bench.run(List.of("--compare", directory.toString(), later.toString()));
  }

  /** Makes up a run in which every score has an error of 5. */
  private static SavedRun run(Map<Case, Double> micros) {
    ArrayNode jmh = Json.array();
    micros.forEach(
        (each, score) -> {
          ObjectNode result = jmh.addObject().put("benchmark", "whittle.bench." + each.method());
          result.set("params", Json.of(each.params()));
          result
              .putObject("primaryMetric")
              .put("score", score)
              .put("scoreError", 5)
              .put("scoreUnit", "us/op");
        });
    return new SavedRun(Json.object(), jmh);
  }
}
