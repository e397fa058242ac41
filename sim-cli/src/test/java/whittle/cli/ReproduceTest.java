package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproduceTest {
  private static final List<String> FIGURES =
      List.of(
          "figure-2",
          "figure-3",
          "figure-4",
          "figure-5",
          "figure-6",
          "gap",
          "distance",
          "paths",
          "overload");

  @Test
  @Tag("slow")
  void everyFigureIsWrittenAndEveryClaimJudged(@TempDir Path dir) throws Exception {
    JsonNode json = Whittle.json("reproduce --quick --out {}", dir);

    String report = Files.readString(dir.resolve("report.html"));
    assertThat(report).doesNotContain("<script", "<link", "<img", "NaN");
    for (String figure : FIGURES) {
      DocumentBuilderFactory.newInstance()
          .newDocumentBuilder()
          .parse(dir.resolve(figure + ".svg").toFile());
      assertThat(Files.readAllLines(dir.resolve(figure + ".csv"))).hasSizeGreaterThan(3);
    }
    assertThat(report.split("<svg", -1)).hasSize(FIGURES.size() + 1);
    assertThat(json.findValuesAsText("figure")).hasSameElementsAs(FIGURES);
    assertThat(json.findValuesAsText("verdict")).containsOnly("held", "weakens");

    // As released: a run that is added to one figure must not move the seeds of the next.
    assertThat(Files.readAllLines(dir.resolve("paths.csv")))
        .contains(
            "From empty queues,N = 10,slot,2.0,cost per user,3.5,,",
            "From full queues,\"N = 10,000\",slot,60.0,cost per user,4.5212,,");

    Set<String> fields = new TreeSet<>();
    ContractTest.collect("", json, fields);
    assertThat(fields)
        .contains(
            ".format_version number",
            ".inputs.quick boolean",
            ".inputs.seed number",
            ".claims[].claim string",
            ".claims[].measured string");
  }
}
