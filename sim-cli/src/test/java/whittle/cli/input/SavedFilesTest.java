package whittle.cli.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import whittle.cli.Whittle;

/** Every kind of file gives the result of a clean one, however it was saved. */
class SavedFilesTest {
  private static final String SCENARIO =
      """
      rates = [3, 4]
      weights = [0.5, 1.25]
      alpha = 0.45
      buffer = 9
      ties = "shortest"
      """;
  private static final String STUDY =
      """
      alpha = [0.45, 0.5]
      users = [20, 40]
      policy = ["whittle", "max-weight"]
      slots = 100
      """;
  private static final String COUNTS = "time,packets\n0.5,0\n1.5,3\n2.5,1\n3.5,0\n";
  private static final String TABLE =
      "class,queue,priority\n1,0,0\n1,1,2.5\n1,2,2.25\n2,0,0\n2,1,-0.5\n2,2,10\n";

  @TempDir Path dir;

  enum Saved {
    BYTE_ORDER_MARK(text -> ("\uFEFF" + text).getBytes(UTF_8)),
    UTF_16_LITTLE(text -> ("\uFEFF" + text).getBytes(UTF_16LE)),
    UTF_16_BIG(text -> ("\uFEFF" + text).getBytes(UTF_16BE)),
    UTF_16_UNMARKED(text -> text.getBytes(UTF_16LE)),
    UTF_32(text -> ("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE"))),
    LATIN_1_COMMENT(text -> ("# Messgröße\n" + text).getBytes(ISO_8859_1)),
    CRLF(text -> text.replace("\n", "\r\n").getBytes(UTF_8)),
    CR(text -> text.replace("\n", "\r").getBytes(UTF_8)),
    NO_LAST_NEWLINE(text -> text.strip().getBytes(UTF_8)),
    DECIMAL_COMMAS(text -> text.replace(',', ';').replace('.', ',').getBytes(UTF_8)),
    BLANK_ROWS(text -> ("\n" + text.replace("\n", "\n \n")).getBytes(UTF_8)),
    TITLE_ROW(text -> ("Cell 7, March\n" + text).getBytes(UTF_8)),
    UPPER_CASE(text -> text.toUpperCase(Locale.ROOT).getBytes(UTF_8)),
    PADDED(text -> text.replace(",", " , ").replace("\n", " \n").getBytes(UTF_8)),
    NO_BREAK_SPACES(text -> text.replace(" ", "\u00A0").replace("\n", "\u00A0\n").getBytes(UTF_8)),
    FENCED(text -> ("```\n" + text + "```\n").getBytes(UTF_8)),
    ALL_AT_ONCE(
        text ->
            ("\uFEFFMessung\n\n"
                    + text.replace(',', ';').replace('.', ',').toUpperCase(Locale.ROOT))
                .replace("\n", "\r\n")
                .getBytes(UTF_16LE));

    private final Function<String, byte[]> bytes;

    Saved(Function<String, byte[]> bytes) {
      this.bytes = bytes;
    }
  }

  @ParameterizedTest
  @EnumSource
  void scenario(Saved saved) throws IOException {
    assertSame("bound --scenario {}", SCENARIO, saved);
  }

  @ParameterizedTest
  @EnumSource
  void counts(Saved saved) throws IOException {
    assertSame("bound --buffer 9 --arrivals counts:{}", COUNTS, saved);
  }

  @ParameterizedTest
  @EnumSource
  void countsInOneColumn(Saved saved) throws IOException {
    assertSame("bound --buffer 9 --arrivals counts:{}", "packets\n0\n3\n1\n0\n", saved);
  }

  @ParameterizedTest
  @EnumSource
  void trace(Saved saved) throws IOException {
    assertSame("bound --buffer 9 --fading trace:{}:packets", COUNTS, saved);
  }

  /** In a matrix, a decimal comma is refused with its place. */
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"DECIMAL_COMMAS", "ALL_AT_ONCE"})
  void arm(Saved saved) throws IOException {
    String json =
        """
        {"P0": [[0.5, 0.5], [0, 1]],
         "P1": [[1, 0], [0.75, 0.25]],
         "C0": [0, 1.5], "C1": [1, 2]}
        """;
    assertSame("bound --arm {}", json, saved);
  }

  @ParameterizedTest
  @EnumSource
  void policyTable(Saved saved) throws IOException {
    assertSame("fluid --buffer 2 --slots 3 --policy table:{}", TABLE, saved);
  }

  @ParameterizedTest
  @EnumSource
  void study(Saved saved) throws IOException {
    Path file = Files.writeString(dir.resolve("study.toml"), STUDY);
    Whittle.run("sweep {} --out {}", file, dir.resolve("clean")).succeeded();
    Files.write(file, saved.bytes.apply(STUDY));
    Whittle.run("sweep {} --out {}", file, dir.resolve("saved")).succeeded();
    assertThat(dir.resolve("saved/results.csv"))
        .hasSameBinaryContentAs(dir.resolve("clean/results.csv"));
  }

  private void assertSame(String line, String text, Saved saved) throws IOException {
    Path file = Files.writeString(dir.resolve("a file, with: marks"), text);
    JsonNode clean = Whittle.json(line, file);
    Files.write(file, saved.bytes.apply(text));
    assertThat(Whittle.json(line, file)).isEqualTo(clean);
  }

  @ParameterizedTest
  @EnumSource
  void recording(Saved saved) throws IOException {
    assertSame("trace {} --time time --column packets --slot 0.5s", COUNTS, saved);
  }

  @ParameterizedTest
  @EnumSource
  void countsBetweenSpaces(Saved saved) throws IOException {
    assertSame("bound --buffer 9 --arrivals counts:{}", COUNTS.replace(",", "  "), saved);
  }
}
