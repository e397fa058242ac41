package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PopulationCommandsTest {
  private static final String REFERENCE = "src/test/resources/reference/";
  private static final String CALLS = " --population ../docs/examples/calls.csv --channels 30";

  @TempDir Path dir;

  static List<String> references() throws IOException {
    return Files.readAllLines(Path.of(REFERENCE, "populations.csv")).stream().skip(1).toList();
  }

  @ParameterizedTest
  @MethodSource("references")
  void referenceValuesHold(String line) {
    String[] halves =
        line.substring(1).replace("populations/", REFERENCE + "populations/").split("\",", -1);
    String[] cells = halves[1].split(",", -1);
    JsonNode found = Whittle.json(halves[0]).get(cells[0]);
    if (found.isArray()) {
      assertThat(found).extracting(JsonNode::asText).containsExactly(cells[1].split(" "));
      return;
    }
    double value = Double.parseDouble(cells[1]);
    double tolerance =
        found.isObject()
            ? 4 * Math.hypot(found.get("stderr").asDouble(), Double.parseDouble(cells[2]))
            : 1e-7 * Math.abs(value);
    assertThat((found.isObject() ? found.get("mean") : found).asDouble())
        .isCloseTo(value, within(tolerance));
  }

  @Test
  void theReferenceQueuesNeedTheirKnownChannels() throws IOException {
    JsonNode cost = Whittle.json("channels --users 200 --cost 5.005");
    assertThat(cost.get("fewest_possible").asInt()).isEqualTo(94);
    JsonNode delay = Whittle.json("channels --users 200 --mean-delay 1.5 --out {}", dir);
    for (String end : List.of("channels", "low", "high")) {
      assertThat(cost.at("/policies/0/" + end).asInt()).isEqualTo(95);
      assertThat(delay.at("/policies/0/" + end).asInt()).isEqualTo(107);
    }
    assertThat(dir.resolve("channels.svg")).content().contains("mean delay", "target");
    assertThat(Files.readAllLines(dir.resolve("channels.csv")))
        .anyMatch(row -> row.matches("whittle,106,\\d+,true,missed,1\\.5.*,1"));
  }

  @Test
  void aTargetOutOfReachEndsWithCode1() {
    Whittle end = Whittle.run("channels --users 20 --cost 3 --format json");
    assertThat(end.code()).isOne();
    assertThat(end.err()).contains("out of reach");
    assertThat(end.json().get("fewest_possible").isNull()).isTrue();
    assertThat(end.json().at("/policies/0/channels").isNull()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "channels --users 20|no target",
        "channels --mean-delay 2|--users",
        "channels --users 20 --mean-delay 1|above 1",
        "channels --users 20 --arm age:0.5:4 --p99 3|an arm has no packets",
        "schedule --channels 3|--population",
        "schedule --population ../docs/examples/calls.csv|--channels",
        "schedule --population ../docs/examples/cell.csv --channels 3|user \"ue01\" has no state",
        "schedule --policy round-robin" + CALLS + "|without memory",
        "simulate --users 500" + CALLS + "|its own users",
        "simulate --shares 1,2" + CALLS + "|count column",
        "simulate --engine counts" + CALLS + "|one by one",
        "simulate --buffer 9" + CALLS + "|users are arms",
        "bound --population ../docs/examples/cell.csv --rates 3,4 --weights 1,2|give one value",
        "gap --users 300" + CALLS + "|multiples of its 250 users",
        "optimal" + CALLS + "|--population: 250 users"
      })
  void whatHasNoMeaningIsRefused(String line, String message) {
    Whittle.run(line).refused(message);
  }

  @Test
  void idsStayTextInEveryOutput() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("ids.csv"),
            "id,arm,state\n"
                + "=1+1,age:0.5:5,4\n"
                + "007,age:0.6:5,3\n"
                + "\"<b>\"\"x\"\",y\",age:0.7:5,2\n"
                + "1e3,age:0.2:5,0\n"
                + "Ａ①,age:0.1:5,0\n");
    String flags = " --population {} --channels 5";
    assertThat(Whittle.json("schedule" + flags, file).get("served"))
        .extracting(JsonNode::textValue)
        .containsExactlyInAnyOrder("=1+1", "007", "<b>\"x\",y", "1e3", "Ａ①");
    Whittle.run("simulate --slots 200 --out {}" + flags, dir, file).succeeded();
    for (String csv :
        List.of(
            Files.readString(dir.resolve("users.csv")),
            Whittle.run("schedule --format csv" + flags, file).out(),
            Whittle.run("index --format csv" + flags, file).out(),
            Whittle.run("bound --format csv" + flags, file).out())) {
      assertThat(csv)
          .contains("'=1+1", "007", "\"<b>\"\"x\"\",y\"", "1e3")
          .doesNotContainPattern("(?m)(^|,)=");
    }
    assertThat(dir.resolve("users.svg")).content().contains("mean cost").doesNotContain("<b>");
  }

  @Test
  void theSpreadIsThatOfTheUsersFile() throws IOException {
    JsonNode json = Whittle.json("simulate --slots 2000 --out {}" + CALLS, dir);
    List<String[]> users =
        Files.readAllLines(dir.resolve("users.csv")).stream()
            .skip(1)
            .map(line -> line.split(","))
            .sorted(Comparator.comparingDouble(cells -> Double.parseDouble(cells[3])))
            .toList();
    JsonNode spread = json.at("/spread/mean_cost");
    assertThat(users).hasSize(250);
    assertThat(spread.get("median").asDouble()).isEqualTo(Double.parseDouble(users.get(124)[3]));
    assertThat(spread.get("worst_5_percent").asDouble())
        .isEqualTo(Double.parseDouble(users.get(237)[3]));
    assertThat(spread.get("worst_id").asText()).isEqualTo(users.get(249)[0]);
  }

  @Test
  void itsIndexIsAPolicyTable() throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("few.csv"),
            "rate,arrivals,fading\n"
                + "3,poisson:0.6,on-off:0.1:0.5\n"
                + "2,poisson:0.5,\n"
                + "3,poisson:0.6,on-off:0.1:0.5\n");
    String flags = " --population {} --buffer 6 --channels 1";
    Path table =
        Files.writeString(
            dir.resolve("table.csv"), Whittle.run("index --format csv" + flags, file).out());
    JsonNode policies =
        Whittle.json("simulate --slots 500 --policy whittle,table:{}" + flags, table, file)
            .get("policies");
    assertThat(policies.get(1).get("cost")).isEqualTo(policies.get(0).get("cost"));
  }

  @Test
  void theFluidLimitAndLargerSizesKeepTheUsersStarts() throws IOException {
    Path file =
        Files.writeString(dir.resolve("two.csv"), "rate,count,queue\n5,1,8\n10,2,2\n5,1,\n");
    String classes = " --rates 5,10 --start mix:1,0,0,0,0,0,0,0,1 --start state:2";
    assertThat(Whittle.json("fluid --population {}", file).get("trajectory"))
        .isEqualTo(Whittle.json("fluid" + classes).get("trajectory"));
    String gap = "gap --users 4,40 --horizon 3 --replications 50";
    assertThat(Whittle.json(gap + " --population {}", file).get("rows"))
        .isEqualTo(Whittle.json(gap + classes).get("rows"));
  }

  @Test
  void aStudyKeepsThePopulationByItsContent() throws IOException {
    Path data = Files.createDirectory(dir.resolve("data"));
    Files.writeString(data.resolve("link.csv"), "rate\n0\n3\n3\n3\n0\n3\n");
    Path users =
        Files.writeString(data.resolve("users.csv"), "id,rate,fading\na,3,trace:link.csv\nb,2,\n");
    Path study =
        Files.writeString(
            dir.resolve("study.toml"),
            "population = 'data/users.csv'\n"
                + "arrivals = 'poisson:0.4'\n"
                + "buffer = [4, 6]\n"
                + "slots = 300\n");
    String sweep = "sweep {} --out {}/out";
    assertThat(Whittle.json(sweep + " --copy-to {}/copy", study, dir, dir).get("ran").asInt())
        .isEqualTo(2);

    Files.writeString(users, "Rate;ID;Fading\r\n3;a;trace:link.csv\r\n2;b;none\r\n");
    assertThat(Whittle.json(sweep, study, dir).get("ran").asInt(-1)).isZero();
    Files.writeString(data.resolve("link.csv"), "rate\n0\n3\n0\n3\n3\n");
    Whittle.run(sweep, study, dir).refused("it holds a study with population");

    assertThat(Whittle.json(sweep, dir.resolve("copy/study.toml"), dir).get("ran").asInt(-1))
        .isZero();
    String digest =
        Whittle.json("report {}/out", dir).at("/inputs/fixed/population/digest").asText();
    assertThat(
            Whittle.json(
                    "bound --arrivals poisson:0.4 --population {}/population.csv",
                    dir.resolve("out/populations").resolve(digest))
                .at("/inputs/population/digest")
                .asText())
        .isEqualTo(digest);
  }

  @Test
  @Tag("slow")
  void aMillionDifferentUsersFitHalfAGigabyteAndASmallerHeapIsRefused() throws Exception {
    Path file = dir.resolve("million.csv");
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("id,arm,state\n");
      for (int i = 0; i < 1_000_000; i++) {
        out.write(
            "p"
                + i
                + ",two-state:0."
                + (1000 + i % 1000)
                + ":0."
                + (6000 + i / 1000)
                + ":0.35:0.8,"
                + i % 2
                + "\n");
      }
    }
    String line = "simulate --population {} --alpha 0.1 --format json";
    JsonNode json =
        Whittle.await(Whittle.process("-Xmx512m", line, file).start()).succeeded().json();
    assertThat(json.at("/inputs/population/classes").asInt()).isEqualTo(1_000_000);
    assertThat(json.at("/cost/mean").asDouble())
        .isCloseTo(json.get("bound").asDouble(), within(4 * json.at("/cost/stderr").asDouble()));
    Whittle.await(Whittle.process("-Xmx128m", line, file).start())
        .refused("1,000,000 rows like these need", "-Xmx");
  }
}
