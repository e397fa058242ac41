package whittle.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our streaming reader against the TOML library, on values made of awkward pieces. */
class ArmTextTest {
  private static final TomlMapper TOML = new TomlMapper();
  private static final List<String> IN_STRINGS =
      List.of(
          "a",
          " ",
          "é",
          "#",
          "'",
          "\"",
          "\n",
          "\\\n  ",
          "\\  \n\n",
          "\\n",
          "\\t",
          "\\\"",
          "\\\\",
          "\\u00e9",
          "\\U0001F600",
          "\\U00110000",
          "\\u12",
          "\\d",
          "[",
          "=");
  private static final List<String> IN_NUMBERS =
      List.of("0", "1", "7", "9", "_", ".", "e", "E", "-", "+", "0x", "0o", "0b", "f");

  private static Optional<JsonNode> byTheLibrary(String value) {
    try {
      return Optional.of(TOML.readTree("v = " + value + "\n"))
          .filter(tree -> tree.size() == 1)
          .map(tree -> tree.get("v"));
    } catch (JacksonException invalid) {
      return Optional.empty();
    }
  }

  private static String word(String value) throws IOException {
    return new ArmText(Path.of("f"), new StringReader(value + "\n")).word("a value");
  }

  private static String pieces(Random random, List<String> from) {
    return random
        .ints(random.nextInt(6), 0, from.size())
        .mapToObj(from::get)
        .collect(Collectors.joining());
  }

  @Test
  void everyStringOfTomlIsReadAsTheLibraryReadsIt() throws IOException {
    Random random = new Random(1);
    int valid = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      String quote = List.of("\"", "'", "\"\"\"", "'''").get(trial % 4);
      String value = quote + pieces(random, IN_STRINGS) + quote;
      Optional<JsonNode> expected = byTheLibrary(value);
      if (expected.isPresent()) {
        assertThat(word(value)).as(value).isEqualTo(expected.get().asText());
        valid++;
      }
    }
    assertThat(valid).isGreaterThan(10_000);
  }

  @Test
  void everyNumberOfTomlIsReadAsTheLibraryReadsIt() {
    Random random = new Random(1);
    int valid = 0;
    for (int trial = 0; trial < 30_000; trial++) {
      String value = pieces(random, IN_NUMBERS);
      Optional<JsonNode> expected = byTheLibrary(value).filter(JsonNode::isNumber);
      if (expected.isPresent()) {
        assertThat(ArmReader.parse(value) + 0.0)
            .as(value)
            .isEqualTo(expected.get().doubleValue() + 0.0);
        valid++;
      }
    }
    assertThat(valid).isGreaterThan(2_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0X1P3", "0x1p3", "0x", "1f", "1d", "1__0", "_1", "0b2", "-0x10"})
  void whatNeitherFormatAllowsIsNoNumber(String value) {
    assertThat(byTheLibrary(value)).isEmpty();
    assertThat(ArmReader.parse(value)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"C:\\data\"", "\"\\u12\"", "\"\\U00110000\"", "\"\\x41\""})
  void aBrokenEscapeIsRefused(String value) {
    assertThat(byTheLibrary(value)).isEmpty();
    assertThatThrownBy(() -> word(value)).hasMessageContaining("backslash");
  }
}
