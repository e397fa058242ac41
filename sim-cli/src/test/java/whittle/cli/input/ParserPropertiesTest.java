package whittle.cli.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.lifecycle.AfterProperty;
import whittle.cli.Whittle;
import whittle.model.ArrivalLaw;

class ParserPropertiesTest {
  private static final TomlMapper TOML = new TomlMapper();

  private final Path file;

  ParserPropertiesTest() throws IOException {
    file = Files.createTempFile("whittle", ".txt");
  }

  @AfterProperty
  void deleteFile() throws IOException {
    Files.delete(file);
  }

  @Property(seed = "1")
  void wholeNumbersReadTheSameInEverySpelling(@ForAll long number) {
    BigDecimal exact = BigDecimal.valueOf(number);
    String grouped = String.format(Locale.ROOT, "%,d", number).replace(',', '_');
    assertThat(List.of(exact.toString(), grouped, exact.movePointLeft(6).toPlainString() + "e6"))
        .allSatisfy(text -> assertThat(flag(text).whole()).isEqualTo(number));
  }

  @Property(seed = "1")
  void seedsMayBeSignedUnsignedOrHexadecimal(@ForAll long seed) {
    assertThat(
            List.of(
                Long.toString(seed), Long.toUnsignedString(seed), "0x" + Long.toHexString(seed)))
        .allSatisfy(text -> assertThat(flag(text).seed()).isEqualTo(seed));
  }

  @Property(seed = "1")
  void lawsReadBackFromTheirSpelling(
      @ForAll @Size(min = 1, max = 4) List<@From("laws") ArrivalLaw> laws) {
    String text = laws.stream().map(ArrivalLaw::toString).collect(Collectors.joining(","));
    assertThat(Laws.read(flag(text), warning -> {})).containsExactlyElementsOf(laws);
  }

  @Property(seed = "1", tries = 300)
  void countsGiveTheirFrequencies(
      @ForAll @Size(min = 1, max = 40) List<@IntRange(min = 1, max = 1500) Integer> counts,
      @ForAll("rowForms") String form)
      throws IOException {
    StringBuilder text = new StringBuilder(form.formatted("time", "packets"));
    counts.forEach(count -> text.append(form.formatted("12:00", count)));
    Files.writeString(file, text);

    double[] law = Laws.read(flag("counts:" + file), warning -> {})[0].probabilities(2);
    long[] expected = new long[law.length];
    counts.forEach(count -> expected[count]++);
    assertThat(Arrays.stream(law).mapToLong(p -> Math.round(p * counts.size())).toArray())
        .isEqualTo(expected);
  }

  @Property(seed = "1", tries = 3000)
  void mendingKeepsTheMeaningOfValidToml(@ForAll("validTomlValues") String value)
      throws IOException {
    List<String> lines = ("title = " + value).lines().toList();
    String mended = String.join("\n", TomlHabits.mend(lines, skipped -> {}));
    assertThat(TOML.readTree(mended + "\n")).isEqualTo(TOML.readTree("title = " + value + "\n"));
  }

  @Property(seed = "1", tries = 2000)
  void tomlValuesComeBackAsTyped(
      @ForAll long bits,
      @ForAll @IntRange(max = 63) int shift,
      @ForAll @IntRange(min = 1, max = 19) int scale)
      throws IOException {
    long number = (bits * 0x9E3779B97F4A7C15L) >> shift;
    for (long each : new long[] {bits, number}) {
      String grouped = String.format(Locale.ROOT, "%+,d", each).replace(',', '_');
      BigDecimal decimal = BigDecimal.valueOf(each, scale);
      Files.writeString(
          file,
          "seed = %s\nslots = %s\nusers = [%d, %s]\nwarmup = 0x%x\nalpha = %s\ntitle = \"%d\"\n"
              .formatted(
                  Long.toUnsignedString(each),
                  each,
                  each,
                  grouped,
                  each,
                  decimal.toPlainString(),
                  each));
      Map<Key, Value> values = ScenarioFile.read(file, new Folder(Path.of("")), warning -> {});
      assertThat(values.get(Key.SEED).seed()).isEqualTo(each);
      assertThat(values.get(Key.WARMUP).seed()).isEqualTo(each);
      assertThat(values.get(Key.SLOTS).whole()).isEqualTo(each);
      assertThat(values.get(Key.USERS).parts()).containsExactly("" + each, "" + each);
      assertThat(values.get(Key.ALPHA).decimal()).isEqualByComparingTo(decimal);
      assertThat(values.get(Key.TITLE).text()).isEqualTo("" + each);
    }
  }

  @Provide
  Arbitrary<String> validTomlValues() {
    return tomlValues()
        .filter(
            value -> {
              try {
                return TOML.readTree("title = " + value + "\n").has("title");
              } catch (IOException | RuntimeException invalid) {
                return false;
              }
            });
  }

  @Property(seed = "1", tries = 600)
  void anyFileIsReadOrRefusedInOneMessage(
      @ForAll("scraps") String text, @ForAll("readers") String line) throws IOException {
    Files.writeString(file, text);
    assertEndsCleanly(Whittle.run(line, file));
  }

  @Property(seed = "1", tries = 300)
  void soAreAnyBytes(@ForAll @Size(max = 60) byte[] bytes, @ForAll("readers") String line)
      throws IOException {
    Files.write(file, bytes);
    assertEndsCleanly(Whittle.run(line, file));
  }

  @Property(seed = "1", tries = 600)
  void soIsAnyFlagValue(@ForAll("values") String value, @ForAll("flags") String flag) {
    assertEndsCleanly(Whittle.run("bound --buffer 4 " + flag + "={}", value));
  }

  @Provide
  Arbitrary<ArrivalLaw> laws() {
    Arbitrary<Double> means = Arbitraries.doubles().between(0.001, 50).ofScale(3);
    Arbitrary<Double> chances = Arbitraries.doubles().between(0.01, 1).ofScale(2);
    return Arbitraries.oneOf(
        Arbitraries.just(ArrivalLaw.uniform()),
        means.map(ArrivalLaw::poisson),
        means.map(ArrivalLaw::geometric),
        chances.map(chance -> ArrivalLaw.batch(7, chance)),
        chances.map(chance -> ArrivalLaw.pmf(1 - chance, chance / 3, 0, 2 * chance / 3)));
  }

  @Provide
  Arbitrary<String> rowForms() {
    return Arbitraries.of(
        "%s,%s\n",
        "%s;%s;;\r\n", "%s\t%s\n\n", "%s|%s\r", "\"%s\",\"%s\"\n", "%s, \"%s\"\n", "%2$s\n");
  }

  @Provide
  Arbitrary<String> tomlValues() {
    Arbitrary<String> inner =
        joined(6, "a", "1", ",", ";", " ", "#", "=", "\u00A0", "[", "]", "\\\"", "x = 0,5");
    return Arbitraries.oneOf(
        inner.map(text -> "\"" + text + "\""),
        inner.map(text -> "'" + text + "'"),
        inner.map(text -> "[\"" + text + "\", '" + text + "\";\"']"),
        inner.map(text -> "\"\"\"\n" + text + "\n" + text + "\"\"\""),
        joined(6, "1", "0", ",", ".", "[", "]", "_", "e", "true", " "));
  }

  @Provide
  Arbitrary<String> scraps() {
    return joined(
        14, "rates", "alpha", "packets", "class", " = ", "[", "]", "\"", ",", ";", "\t", ".", "#",
        "\n", "\n", "\r", "0", "1", "2", "1,0,", "1,1,", "1e999", "-", " ", "\uFEFF", "\0");
  }

  @Provide
  Arbitrary<String> values() {
    return joined(
        5,
        "0",
        "1",
        "5",
        ",",
        ".",
        "-",
        "e",
        "e-999",
        "_",
        ":",
        ";",
        "pmf:",
        "batch:",
        "poisson:",
        " ");
  }

  @Provide
  Arbitrary<String> readers() {
    return Arbitraries.of(
        "bound --scenario {}",
        "bound --buffer 4 --arrivals counts:{}",
        "fluid --rates 2 --buffer 1 --policy table:{}");
  }

  @Provide
  Arbitrary<String> flags() {
    return Arbitraries.of("--rates", "--shares", "--weights", "--alpha", "--arrivals", "--users");
  }

  private static Arbitrary<String> joined(int most, String... pieces) {
    return Arbitraries.of(pieces).list().ofMaxSize(most).map(list -> String.join("", list));
  }

  private static Value flag(String text) {
    return Value.ofFlag("--flag", List.of(text));
  }

  private static void assertEndsCleanly(Whittle run) {
    assertThat(run.code()).as(run.err()).isIn(0, 2);
    assertThat(run.err().lines().filter(line -> !line.startsWith("whittle: warning: ")))
        .hasSize(run.code() == 0 ? 0 : 1);
    assertThat(run.out()).doesNotContain("NaN", "Infinity");
  }
}
