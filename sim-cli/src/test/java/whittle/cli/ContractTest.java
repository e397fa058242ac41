package whittle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import whittle.cli.command.Command;

/** What users' scripts rely on. The files in resources/contract may gain lines, and lose none. */
class ContractTest {
  @TempDir Path dir;

  static List<Transcript> flags() throws IOException {
    return Transcript.contract("flags.txt");
  }

  static List<Transcript> fields() throws IOException {
    return Transcript.contract("fields.txt");
  }

  static List<Transcript> seeded() throws IOException {
    return Transcript.contract("seeded.txt");
  }

  @Test
  void everyCommandIsPinned() throws IOException {
    assertThat(flags().stream().map(Transcript::command))
        .containsExactlyInAnyOrderElementsOf(
            Command.ALL.stream().map(each -> each.usage().name()).toList());
  }

  @ParameterizedTest
  @MethodSource("flags")
  void flagsStayAndAreDocumented(Transcript pinned) throws IOException {
    String help = Whittle.run(pinned.command() + " --help").succeeded().out();
    List<String> flags =
        Pattern.compile("(?m)^ {6}(--[a-z0-9-]+)")
            .matcher(help)
            .results()
            .map(r -> r.group(1))
            .toList();
    assertThat(flags).containsExactlyInAnyOrder(String.join(" ", pinned.lines()).split(" "));
    assertThat(Files.readString(Path.of("../docs/commands.md"))).contains(flags);
  }

  @ParameterizedTest
  @MethodSource("flags")
  void helpHasAnExampleThatParses(Transcript pinned) {
    List<String> help = Whittle.run(pinned.command() + " --help").out().lines().toList();
    String example = help.get(help.indexOf("Example:") + 1).strip();
    assertThat(example).startsWith("whittle " + pinned.command());
    assertThat(new Grammar("").parse(example.substring("whittle ".length()).split(" ")))
        .isInstanceOf(Grammar.Invocation.class);
  }

  @ParameterizedTest
  @MethodSource("fields")
  void jsonFieldsAndCsvColumnsStay(Transcript pinned) throws IOException {
    Folders.copy(Path.of("src/test/resources/stored/format-1"), dir);
    Set<String> found = new TreeSet<>();
    collect("", Whittle.json(pinned.command(), dir, dir), found);
    String csv = Whittle.run(pinned.command() + " --format csv", dir, dir).out();
    String header = "csv " + csv.lines().findFirst().orElseThrow();
    found.add(header);
    // Columns are only ever added at the end, so each release's header still begins the line.
    pinned.lines().stream().filter(line -> header.startsWith(line + ",")).forEach(found::add);
    assertThat(found).containsExactlyInAnyOrderElementsOf(pinned.lines());
  }

  @ParameterizedTest
  @MethodSource("seeded")
  void aSeedKeepsItsNumbers(Transcript pinned) {
    JsonNode output = Whittle.json(pinned.command());
    assertThat(pinned.lines())
        .isNotEmpty()
        .allSatisfy(
            line -> {
              String[] parts = line.split(" ");
              assertThat(output.at(parts[0]).asDouble(Double.NaN))
                  .isEqualTo(Double.parseDouble(parts[1]));
            });
  }

  /** Adds each field's path and type. An estimate counts as one type. */
  static void collect(String path, JsonNode node, Set<String> found) {
    boolean estimate = List.of("mean", "stderr", "low", "high").stream().allMatch(node::has);
    if (estimate) {
      found.add(path + (node.has("resolved") ? " gap" : " estimate"));
    } else if (node.isArray()) {
      node.forEach(element -> collect(path + "[]", element, found));
    } else if (node.isObject()) {
      node.properties()
          .forEach(field -> collect(path + "." + field.getKey(), field.getValue(), found));
    } else {
      found.add(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    }
  }
}
