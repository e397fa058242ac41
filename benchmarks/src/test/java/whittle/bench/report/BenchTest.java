package whittle.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;

/** Shows that the harnesses run and that the report reads them. Nothing here asserts on a time. */
class BenchTest {
  @TempDir Path directory;

  @Test
  @Tag("slow")
  void everyHarnessRunsInEveryScenario() throws Exception {
    System.setProperty("jmh.ignoreLock", "true");
    String jmh =
        "-f 0 -wi 0 -i 1 -r 5ms -v SILENT -p users=1000 -p engine=scalar,counts"
            + " -p scenario=reference,poisson,fading,trace,ten-state,"
            + String.join(",", Target.SCENARIOS);
    assertThat(bench(jmh + " -e Arrivals -e Process")).isZero();
    assertThat(SavedRun.read(directory).scores().keySet())
        .extracting(Case::method)
        .containsAll(
            Suite.full().stream()
                .map(Case::method)
                .filter(name -> !name.matches("slot.c|Arrivals.*|Process.*"))
                .toList());
    assertThat(
            bench(
                "SlotBench Baseline Arrivals -f 0 -wi 0 -i 1 -r 5ms -v SILENT -p users=1000 -p"
                    + " policy=fair -p engine=scalar -p method=scalar,splittable,commons-rng"))
        .isZero();
    assertThat(SavedRun.read(directory).scores()).hasSize(5);
    assertThat(directory.resolve("report.md")).content().contains("ArrivalsBenchmark.draw", "jdk:");
  }

  @Test
  @Tag("slow")
  void aSourceFileIsTimedBesideWhittleOnEachEngineThatRunsIt() throws Exception {
    System.setProperty("jmh.ignoreLock", "true");
    String policy = "java:../docs/examples/LongestFirst.java";
    // The forks would otherwise inherit the tests' small heap.
    String jmh = " -jvmArgs -Xmx2g -f 1 -wi 0 -i 1 -r 5ms -p users=1e3 -p engine=scalar";
    assertThat(bench("--policy " + policy + jmh)).isZero();
    assertThat(SavedRun.read(directory).scores().keySet())
        .extracting(each -> each.params().get("policy"))
        .containsExactly("whittle", policy);
    assertThat(
            new PolicyTimes(List.of(policy, "fair"), new CommandLineOptions("-p", "users=100"))
                .cases())
        .extracting(each -> each.params().get("engine"))
        .containsExactly("vector", "vector", "counts", "counts", "vector");
  }

  @ParameterizedTest
  @CsvSource({
    "--policy java:Absent.java",
    "--policy id --headlines",
    "--policy id -p scenario=none",
    "--policy id -p engine=counts",
    "'--policy id -p users=10,20'"
  })
  void aPolicyThatCannotBeTimedIsRefused(String args) throws Exception {
    assertThat(bench(args)).isEqualTo(2);
  }

  private int bench(String args) throws Exception {
    return Bench.run(
        Stream.concat(Stream.of("--out", directory.toString()), Stream.of(args.split(" ")))
            .toList());
  }

  @ParameterizedTest
  @CsvSource({"440, yes", "410, undecided", "390, undecided", "360, NO"})
  void aTargetIsMetOrMissedOnlyIfItsIntervalSaysSo(double plain, String verdict) {
    SavedRun run = run(Map.of(Case.baseline(), plain, Case.slot().with("engine", "scalar"), 100.0));
    assertThat(new Report(run).targets().get(0).texts()).contains("at least 4", verdict);
  }

  @ParameterizedTest
  @CsvSource({"AVX-512, undecided", "AVX2, ''"})
  void theMaskSchedulersTargetBindsOnlyWithAvx512(String vectors, String verdict) {
    SavedRun run =
        run(Map.of(Case.mask("quickselect", "steady"), 3e3, Case.mask("vector", "steady"), 100.0));
    ((ObjectNode) run.about()).put("cpu", "one with AVX-512").put("vectors", vectors);
    assertThat(new Report(run).targets().get(0).texts()).endsWith(verdict);
  }

  @Test
  @Tag("slow")
  void aNamedRatioGetsItsOwnCasesAndTheRoundsAskedFor() throws Exception {
    assertThat(Suite.of(Target.named("yardstick"))).containsExactly(Case.slot(), Target.YARDSTICK);
    System.setProperty("jmh.ignoreLock", "true");
    assertThat(bench("--ratio prediction -f 2 -wi 0 -i 1 -r 5ms -jvmArgs=-Xmx2g")).isZero();
    assertThat(SavedRun.read(directory).scores())
        .containsOnlyKeys(Suite.of(Target.named("prediction")))
        .allSatisfy((each, score) -> assertThat(score.forks()).hasSize(2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--ratio",
        "--ratio nonsense",
        "--ratio yardstick --headlines",
        "--ratio yardstick -p users=10",
        "--out elsewhere"
      })
  void aChoiceOfCasesOrPlaceThatIsNotClearIsRefused(String args) throws Exception {
    assertThat(bench(args)).isEqualTo(2);
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void anEmptyPlaceIsTheUsualOneButAnEmptyRatioIsRefused() throws Exception {
    List<String> args = new ArrayList<>(List.of("--out", "", "--quick"));
    assertThat(Bench.takeOut(args)).isEmpty();
    assertThat(args).containsExactly("--quick");
    assertThat(Bench.run(List.of("--out", "", "-l"))).isZero();
    assertThat(Bench.run(List.of("--ratio", "", "-l"))).isEqualTo(2);
  }

  @Test
  void theRecordedCommandKeepsEachArgumentWhole() {
    assertThat(Bench.command(List.of("--ratio", "slot's time", "-f", "80", "slot$")))
        .isEqualTo("scripts/bench --ratio 'slot'\\''s time' -f 80 'slot$'");
  }

  @Test
  void aRunOfManySizesIsPlotted() {
    new Report(run(Map.of(Case.baseline().with("users", 1_000), 5.0, Case.baseline(), 5e3)))
        .write(new OutputDirectory(directory));
    assertThat(directory.resolve("speed.svg")).isNotEmptyFile();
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

  /** Makes up a run of three forks, in which every score has an error of just under 5. */
  private static SavedRun run(Map<Case, Double> micros) {
    ArrayNode jmh = Json.array();
    micros.forEach(
        (each, score) -> {
          ObjectNode result = jmh.addObject().put("benchmark", "whittle.bench." + each.method());
          result.set("params", Json.of(each.params()));
          result
              .putObject("primaryMetric")
              .put("scoreUnit", "us/op")
              .set("rawData", Json.of(new double[][] {{score - 2}, {score}, {score + 2}}));
        });
    return new SavedRun(Json.object(), jmh);
  }

  @Test
  void forksGetTheLaunchersJvmUnlessAnotherCollectorIsGiven() throws Exception {
    String launcher = Files.readString(Path.of("../sim-cli/src/dist/bin/whittle"));
    ForkJvm shipped = ForkJvm.of(new CommandLineOptions("-jvmArgsAppend", "-XX:UseAVX=2 -Da=b"));
    assertThat(shipped.options().stream().filter(option -> option.startsWith("-XX:")))
        .contains("-XX:+UseSerialGC")
        .allMatch(launcher::contains);
    assertThat(ForkJvm.of(new CommandLineOptions("-jvmArgs", "-XX:+UseG1GC")).options())
        .doesNotContain("-XX:+UseSerialGC");
  }

  @Test
  void eachProcessorAndJdkHasAFolderOfItsOwn() {
    assertThat(new Processor("AMD EPYC", "26", "2", "").folder(17))
        .isEqualTo("amd-epyc-26-2-jdk17");
    assertThat(new Processor("Intel(R) Xeon(R) CPU @ 2.20GHz", "6", "79", "").folder(25))
        .isEqualTo("intel-xeon-cpu-2-20ghz-6-79-jdk25");
  }

  @Test
  void slotTimesArePerUserOnTheUsersEngineAndPerSlotOnCounts() {
    SavedRun run =
        run(SlotTimes.cases().stream().collect(Collectors.toMap(each -> each, each -> 100.0)));
    assertThat(SlotTimes.usersRows(run).get(0).texts())
        .zipSatisfy(
            List.of("reference", "whittle", "5000", "100", "0.1", "0.001"),
            (text, start) -> assertThat(text).startsWith(start));
    assertThat(SlotTimes.countsRows(run))
        .isNotEmpty()
        .allSatisfy(
            row -> assertThat(row.texts().subList(2, 5)).allMatch(text -> text.startsWith("100")));
    assertThat(SlotTimes.usersRows(run(Map.of(Case.slot(), 100.0)))).isEmpty();
  }

  @Test
  void aForkKeptToAvx2IsACaseOfItsOwnUnlessTheWholeRunWas() {
    SavedRun run = run(Map.of(Case.slot(), 100.0));
    ((ObjectNode) run.jmh().get(0)).putArray("jvmArgs").add("-XX:UseAVX=2");
    ((ObjectNode) run.about()).put("vectors", "AVX-512");
    assertThat(run.scores()).containsOnlyKeys(Case.slot().onAvx2());
    ((ObjectNode) run.about()).put("vectors", "AVX2");
    assertThat(run.scores()).containsOnlyKeys(Case.slot());
  }
}
