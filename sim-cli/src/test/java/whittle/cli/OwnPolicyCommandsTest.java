package whittle.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class OwnPolicyCommandsTest {
  private static final Path EXAMPLE = Path.of("../docs/examples/MyPolicy.java");
  private static final Path ON_COUNTS = Path.of("../docs/examples/LongestFirst.java");
  private static final String SHORT = "simulate --users 20 --slots 200 --policy java:{}";

  @TempDir Path dir;

  private Path source(String body) throws IOException {
    return Files.writeString(dir.resolve("Mine.java"), "import whittle.spi.*;\n" + body);
  }

  private Path scoring(String members, String statement) throws IOException {
    return source(
        "public class Mine implements ScorePolicy {"
            + members
            + "\npublic void score(long slot, int[] states, byte[] served, double[] scores) {\n"
            + statement
            + "}}");
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/policies.csv", numLinesToSkip = 1)
  void referenceValuesHold(String command, String field, double value, double stderr) {
    JsonNode found = Whittle.json(command.replace("arms/", "../docs/examples/")).get(field);
    if (stderr == 0) {
      assertThat(found.asDouble()).isCloseTo(value, within(1e-7 * Math.abs(value)));
    } else {
      double error = Math.hypot(stderr, found.get("stderr").asDouble());
      assertThat(error).isLessThan(0.003 * Math.abs(value));
      assertThat(found.get("mean").asDouble()).isCloseTo(value, within(4 * error));
    }
  }

  @Test
  void aSourceFileIsComparedWithPairedDifferencesAndRecorded() throws IOException {
    JsonNode json =
        Whittle.json(
            "simulate --users 200 --slots 4000 --policy whittle,oldest-first,java:{}", EXAMPLE);
    JsonNode mine = json.at("/policies/2");
    assertThat(mine.get("policy").asText()).isEqualTo("java:" + EXAMPLE);
    assertThat(mine.at("/difference/low").asDouble()).isPositive();
    assertThat(mine.at("/difference/stderr").asDouble())
        .isLessThan(mine.at("/cost/stderr").asDouble() / 2);
    assertThat(json.at("/inputs/policy_sources").get("java:" + EXAMPLE).get("text").asText())
        .isEqualToNormalizingNewlines(Files.readString(EXAMPLE));
  }

  /**
   * The example breaks its ties between classes one way, so only a single class makes it
   * max-weight.
   */
  @Test
  void aMemorylessFileRunsInOptimalFluidAndGap() {
    String flags = " --rates 4 --buffer 12 --policy ";
    JsonNode exact =
        Whittle.json("optimal --users 3" + flags + "java:{}", ON_COUNTS).get("policies");
    assertThat(exact.get("java:" + ON_COUNTS).asDouble())
        .isCloseTo(exact.get("max-weight").asDouble(), within(1e-9));
    assertThat(Whittle.json("fluid" + flags + "java:{}", ON_COUNTS).get("cost").asDouble())
        .isCloseTo(
            Whittle.json("fluid" + flags + "max-weight").get("cost").asDouble(), within(1e-8));
    JsonNode gap = Whittle.json("gap --users 1e6 --slots 400 --policy java:{}", ON_COUNTS);
    assertThat(gap.get("law").asText()).isEqualTo("floor");
    Whittle.run("fluid --policy java:{}", EXAMPLE).refused("each user's history");
  }

  @Test
  void aFileReadsTheSameHoweverItWasSavedOrNamed() throws IOException {
    Path odd =
        Files.writeString(
            dir.resolve("my policy, copy (2).txt"),
            Files.readString(EXAMPLE).replace("\n", "\r\n") + "\r\n",
            UTF_16);
    JsonNode saved = Whittle.json(SHORT, odd);
    JsonNode clean = Whittle.json(SHORT, EXAMPLE);
    assertThat(saved.get("cost")).isEqualTo(clean.get("cost"));
    assertThat(saved.findValue("digest")).isNotNull().isEqualTo(clean.findValue("digest"));
  }

  @Test
  void aFileThatIsNoPolicyGetsOneMessage() throws IOException {
    Whittle.run(SHORT, scoring("", "scores[0] = missing;"))
        .refused("Mine.java:4", "does not compile", "missing");
    Whittle.run(SHORT, scoring("Mine(int x) {}", "")).refused("needs a constructor");
    Whittle.run(SHORT, source("class Mine {}")).refused("it has no policy");
    Whittle.run(SHORT, source("")).refused("it has no policy");
    Whittle.run(SHORT, dir.resolve("Absent.java")).refused("no such file");
    String empty =
        " implements CountsPolicy { public void serve(long s, long m, long[][] c, long[][] o) {} }";
    Whittle.run(SHORT, source("class A" + empty + " class B" + empty)).refused("several policies");
    Path packaged =
        Files.writeString(
            dir.resolve("A.java"), "package a.b; import whittle.spi.*; class A" + empty);
    Whittle.run(SHORT + " --at-most", packaged).succeeded();
  }

  @Test
  void aWrongAnswerNamesThePolicyTheSlotAndTheLine() throws IOException {
    Whittle.run(SHORT, scoring("", "scores[3] = 1.0 / (5 - slot);"))
        .refused("Mine.java, in slot 5: scores[3] is Infinity");
    Whittle threw = Whittle.run(SHORT, scoring("", "scores[3] = 1 / (5 - slot);"));
    assertThat(threw.code()).isEqualTo(2);
    assertThat(threw.err()).hasLineCount(1).contains("in slot 5", "/ by zero", "(Mine.java:4)");
    Whittle.run(SHORT, scoring("void f() { f(); }", "f();"))
        .refused("in slot 0", "StackOverflowError");
    assertThat(
            Whittle.run(
                    SHORT, scoring("Mine() throws Exception { throw new Exception(\"no\"); }", ""))
                .err())
        .hasLineCount(1)
        .contains("before slot 0", "no (Mine.java:2)");
  }

  @Test
  void aStaticFieldIsWarnedOf() throws IOException {
    assertThat(Whittle.run(SHORT, scoring("static int calls;", "calls++;")).succeeded().err())
        .contains("static field calls");
  }

  @Test
  void whatAPolicyPrintsStaysOutOfTheResult() throws Exception {
    Whittle run =
        Whittle.await(
            Whittle.process(
                    "",
                    SHORT + " --format json",
                    scoring("Mine() { System.out.println(\"hello\"); }", ""))
                .start());
    assertThat(run.succeeded().json().has("cost")).isTrue();
    assertThat(run.err()).contains("hello");
  }

  @Test
  void aRuntimeWithNoCompilerSaysSo() throws Exception {
    Whittle.await(
            Whittle.process(
                    "--limit-modules=java.base,jdk.management,jdk.unsupported", SHORT, EXAMPLE)
                .start())
        .refused("no compiler", "JDK");
  }

  @Test
  void aStudyKnowsAFileByItsContentAndAReportNeverRunsIt() throws IOException {
    Path file = Files.copy(EXAMPLE, dir.resolve("Mine.java"));
    Path study =
        Files.writeString(
            dir.resolve("study.toml"),
            "policy = ['whittle', 'java:Mine.java']\n"
                + "users = [20, 40]\n"
                + "slots = 200\n"
                + "at-most = true\n");
    String sweep = "sweep {} --out {}/out";
    assertThat(Whittle.json(sweep + " --copy-to {}/copy", study, dir, dir).get("ran").asInt())
        .isEqualTo(4);
    assertThat(Folders.files(dir.resolve("out/policies")))
        .singleElement()
        .satisfies(kept -> assertThat(kept).hasSameTextualContentAs(EXAMPLE));
    Files.writeString(file, Files.readString(file).replace("BONUS = 4", "BONUS = 5"));
    assertThat(Whittle.json(sweep, dir.resolve("copy/study.toml"), dir).get("ran").asInt(-1))
        .isZero();
    assertThat(Whittle.json(sweep, study, dir).get("ran").asInt()).isEqualTo(2);
    for (Path kept : Folders.files(dir.resolve("out/policies"))) {
      Files.writeString(kept, "not Java");
    }
    Files.delete(file);
    Whittle.run("report {}/out", dir).succeeded();
    assertThat(dir.resolve("out/report.html")).content().contains("java:Mine.java", "at_most");
  }

  @Test
  void aTablesSignCountsOnlyWithAtMost() throws IOException {
    Path table = dir.resolve("table.csv");
    Path study =
        Files.writeString(
            dir.resolve("study.toml"),
            "policy = 'table:table.csv'\nrates = 2\nbuffer = 2\nusers = 20\nslots = 200\n");
    List<Integer> ran = new ArrayList<>();
    List<Double> costs = new ArrayList<>();
    for (int lowest : new int[] {1, -1}) {
      Files.writeString(
          table,
          "class,queue,priority\n1,0,%d\n1,1,%d\n1,2,%d\n"
              .formatted(lowest, lowest + 1, lowest + 2));
      ran.add(Whittle.json("sweep {} --out {}/exactly", study, dir).get("ran").asInt());
      ran.add(Whittle.json("sweep {} --at-most --out {}/at-most", study, dir).get("ran").asInt());
      JsonNode fluid =
          Whittle.json("fluid --rates 2 --buffer 2 --alpha 1 --at-most --policy table:{}", table);
      costs.add(fluid.get("cost").asDouble());
      assertThat(fluid.at("/inputs/policy_cutoffs").get("table:" + table).asInt(-1))
          .isEqualTo(1 - lowest);
    }
    assertThat(ran).containsExactly(1, 1, 0, 1);
    // Served at once, half the queues hold a packet. Served only at 2, they empty and fill again.
    assertThat(costs.get(0)).isCloseTo(0.5, within(1e-9));
    assertThat(costs.get(1)).isCloseTo(1, within(1e-9));
    Whittle.run("sweep {} --out {}/at-most", study, dir).refused("at_most");
  }
}
