package whittle.cli.figure;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import whittle.cli.Whittle;
import whittle.cli.output.Csv;

/** A title or a file's name stays text in HTML, SVG and CSV. */
@DisabledOnOs(OS.WINDOWS)
class UsersTextTest {
  private static final String NAME = "<b id=\"x\">&'a',b.csv";

  @TempDir Path dir;
  private Path study;

  @BeforeEach
  void writeStudy() throws IOException {
    Files.writeString(dir.resolve(NAME), "1,0,0\n1,1,1\n");
    study =
        Files.writeString(
            dir.resolve("study.toml"),
            """
            title = "</title><script>a && b</script>"
            policy = ['''table:%s''', "whittle"]
            rates = [2]
            buffer = 1
            users = [10, 100]
            slots = 100
            """
                .formatted(NAME));
  }

  @Test
  void inHtmlAndCsv() throws IOException {
    Whittle.run("sweep {} --out {}", study, dir).succeeded();
    assertThat(Files.readString(dir.resolve("report.html")))
        .contains("&lt;script&gt;a &amp;&amp; b", "&lt;b id=")
        .doesNotContain("<script", "<b id");
    try (var rows = CsvReader.builder().ofNamedCsvRecord(dir.resolve("results.csv"))) {
      assertThat(rows.iterator().next().getField("policy")).isEqualTo("table:" + NAME);
    }
  }

  @Test
  void inSvg() throws Exception {
    Whittle.run("converge --scenario {} --out {}", study, dir).succeeded();
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(dir.resolve("converge.svg").toFile());
    assertThat(svg.getElementsByTagName("b").getLength()).isZero();
    assertThat(svg.getDocumentElement().getTextContent()).contains(NAME);
  }

  @Test
  void aSpreadsheetFindsNoFormula() {
    assertThat(Csv.line(List.of("=1+1", "@a", "-x", -1.5, Double.NaN)))
        .isEqualTo("'=1+1,'@a,'-x,-1.5,\n");
  }
}
