package whittle.cli.input;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a scenario or study file: flat TOML whose keys are the flags' names. */
final class ScenarioFile {
  private static final int MEGABYTES = 1;
  private static final int DEEPEST_NESTING = 8;
  private static final Pattern BACKSLASH_IN_QUOTES = Pattern.compile("\"[^\"\\\\]*+\\\\");

  private static final TomlMapper TOML =
      new TomlMapper(
          TomlFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(DEEPEST_NESTING).build())
              .build());

  static final List<String> KEYS =
      Arrays.stream(Key.values()).filter(Key::allowedInFiles).map(Key::spell).toList();

  private final Path file;
  private final List<String> lines;

  private ScenarioFile(Path file, List<String> lines) {
    this.file = file;
    this.lines = lines;
  }

  static Map<Key, Value> read(Path file, Folder base, Consumer<String> warnings) {
    try (BufferedReader reader = TextFile.open(file, MEGABYTES)) {
      List<String> lines =
          TomlHabits.mend(
              reader.lines().toList(), skipped -> warnings.accept(file + ":" + skipped));
      return new ScenarioFile(file, lines).parse(base);
    } catch (IOException | UncheckedIOException failure) {
      throw TextFile.unreadable(file, failure);
    }
  }

  private Map<Key, Value> parse(Folder base) {
    Map<Key, Value> values = new EnumMap<>(Key.class);

    for (Map.Entry<String, JsonNode> entry : tree().properties()) {
      String name = entry.getKey();
      String where = file + ":" + lineOf(name);
      if (entry.getValue().isObject()) {
        throw new BadInput(
            where,
            "the table "
                + BadInput.quote(name)
                + " is not allowed; put every key at the top level");
      }
      Key key =
          Key.find(Key.class, name)
              .filter(Key::allowedInFiles)
              .orElseThrow(
                  () ->
                      new BadInput(
                          where,
                          "unknown key "
                              + BadInput.quote(name)
                              + BadInput.nearest(name, KEYS)
                                  .map(near -> "; did you mean " + near + "?")
                                  .orElse(
                                      "; the keys are the names of the flags, as in whittle"
                                          + " simulate --help")));
      String origin = where + ": " + Key.spell(key);
      if (values.put(key, value(key, entry.getValue(), origin, base)) != null) {
        throw new BadInput(origin, "the key is given twice; keep one");
      }
    }
    if (values.isEmpty()) {
      throw new BadInput(
          file.toString(), "the file sets nothing; write lines such as rates = [5, 10]");
    }
    return values;
  }

  private JsonNode tree() {
    try {
      return TOML.readTree(String.join("\n", lines) + "\n");
    } catch (JacksonException invalid) {
      if (invalid.getLocation() == null) {
        throw new BadInput(
            file.toString(),
            "a value is too long, or nested more than " + DEEPEST_NESTING + " deep");
      }
      int line = Math.max(1, Math.min(invalid.getLocation().getLineNr(), lines.size()));
      if (lines.get(line - 1).indexOf(TextFile.UNDECODED) >= 0) {
        throw undecoded(file + ":" + line);
      }
      // The parser notices a repeated key only on reaching whatever follows it.
      boolean repeated = invalid.getOriginalMessage().startsWith("Duplicate key");
      line = repeated ? TomlHabits.repeatedKeyLine(lines, line) : line;
      throw new BadInput(
          file + ":" + line,
          BadInput.quote(lines.get(line - 1).strip())
              + (repeated
                  ? " repeats a key; keep one"
                  : BACKSLASH_IN_QUOTES.matcher(lines.get(line - 1)).find()
                      ? " is not TOML; " + Value.BACKSLASHES
                      : " is not TOML ("
                          + invalid.getOriginalMessage()
                          + "); write key = value, with text in straight quotes, lists in [ ],"
                          + " decimal points, and # before comments"));
    }
  }

  private static Value value(Key key, JsonNode node, String origin, Folder base) {
    if ((!Key.TRAFFIC.contains(key) && key != Key.START)
        || node.valueStream().noneMatch(JsonNode::isArray)) {
      return new Value(parts(node, origin), origin, List.of(), base);
    }
    List<Value> alternatives =
        node.valueStream()
            .map(inner -> new Value(parts(inner, origin), origin, List.of(), base))
            .toList();
    return new Value(
        alternatives.stream().flatMap(each -> each.parts().stream()).toList(),
        origin,
        alternatives,
        base);
  }

  private static List<String> parts(JsonNode node, String origin) {
    List<String> parts = new ArrayList<>();
    for (JsonNode element : node.isArray() ? node : List.of(node)) {
      if (element.isContainerNode()) {
        throw new BadInput(
            origin, "nested lists and tables are not allowed; give a value or a flat list");
      }
      if (element.asText().indexOf(TextFile.UNDECODED) >= 0) {
        throw undecoded(origin);
      }
      parts.add(element.isBigDecimal() ? plain(element) : element.asText());
    }
    return parts;
  }

  private static BadInput undecoded(String where) {
    return new BadInput(where, "the text is in an unknown encoding; save the file as UTF-8");
  }

  /** Shows 1e6 as 1000000 in messages, but does not spell out 1e999999. */
  private static String plain(JsonNode number) {
    return Math.abs(number.decimalValue().scale()) < 20
        ? number.decimalValue().toPlainString()
        : number.asText();
  }

  /** The parser keeps no positions, so the key is looked for again. */
  private int lineOf(String key) {
    Pattern start = Pattern.compile("[\\s\\[]*[\"']?" + Pattern.quote(key) + "[\"']?\\s*[=.\\]]");
    int line = 0;
    while (line < lines.size() - 1 && !start.matcher(lines.get(line)).lookingAt()) {
      line++;
    }
    return line + 1;
  }
}
