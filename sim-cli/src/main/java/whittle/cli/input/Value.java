package whittle.cli.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A setting as it was given, to be read as whatever its key calls for.
 *
 * @param parts one for each use of a flag, or each element of a TOML array
 * @param origin the flag, or the file, line and key, for messages
 * @param alternatives the inner lists of a list of lists, which a study sweeps
 * @param base finds the files that it names
 */
public record Value(List<String> parts, String origin, List<Value> alternatives, Folder base) {
  static final String BACKSLASHES =
      "backslashes need single quotes, as in 'data\\new.csv', or else write / for each";

  private static final Pattern ESCAPED = Pattern.compile("[\\x08\\f\\n\\r\\t]");
  private static final Pattern THOUSANDS_GROUP = Pattern.compile("0\\d\\d");

  /** A population has millions of values to cut. */
  private static final Map<String, Pattern> SEPARATORS = new ConcurrentHashMap<>();

  /** Returns a flag's value. */
  public static Value ofFlag(String flag, List<String> parts) {
    return new Value(parts, flag, List.of(), new Folder(Path.of("")));
  }

  /** Returns the exception that refuses this value. */
  public BadInput refuse(String allowed) {
    return new BadInput(
        origin, BadInput.quote(String.join(",", parts)) + " is not allowed; " + allowed);
  }

  /** Returns whether this was typed as a flag, and not read from a file. */
  public boolean isFlag() {
    return origin.startsWith("--");
  }

  public String text() {
    if (parts.size() != 1) {
      throw refuse("give one value here");
    }
    return parts.get(0).strip();
  }

  /** Returns the elements of an array or of a comma-separated list. */
  public List<Value> items() {
    List<Value> items = split(",");
    if (items.stream().skip(1).anyMatch(item -> THOUSANDS_GROUP.matcher(item.text()).matches())) {
      throw refuse("commas separate values, so write thousands as 1000, 1_000 or 1e3");
    }
    return items;
  }

  /** Returns the elements of an array, each cut where the pattern matches. */
  List<Value> split(String separator) {
    if (!alternatives.isEmpty()) {
      throw new BadInput(
          origin, "only sweep takes a list of lists; give one value, or one per class");
    }
    Pattern pattern = SEPARATORS.computeIfAbsent(separator, Pattern::compile);
    List<Value> items =
        parts.stream()
            .flatMap(part -> Arrays.stream(pattern.split(part, -1)))
            .map(this::with)
            .toList();
    if (items.isEmpty() || items.stream().anyMatch(item -> item.text().isEmpty())) {
      throw refuse("a value is missing");
    }
    return items;
  }

  /** Returns a piece of this value, with the same origin. */
  public Value with(String text) {
    return new Value(List.of(text), origin, List.of(), base);
  }

  public BigDecimal decimal() {
    String hint = text().contains(",") ? ", with a decimal point" : "";
    return Numbers.decimal(text())
        .orElseThrow(() -> refuse("use one finite number such as 0.5" + hint));
  }

  public long whole() {
    return whole(Long.SIZE).longValue();
  }

  public int smallWhole() {
    return whole(Integer.SIZE).intValue();
  }

  private BigInteger whole(int bits) {
    BigInteger number =
        Numbers.whole(text())
            .orElseThrow(() -> refuse("use one whole number, written like 1000, 1_000 or 1e3"));
    if (number.bitLength() >= bits) {
      throw refuse("it is far beyond the limits, which are listed in whittle --help");
    }
    return number;
  }

  long seed() {
    return Numbers.seed(text()).orElseThrow(() -> refuse("use a whole number that fits 64 bits"));
  }

  public boolean isTrue() {
    if (!text().equalsIgnoreCase("true") && !text().equalsIgnoreCase("false")) {
      throw refuse("use true or false");
    }
    return text().equalsIgnoreCase("true");
  }

  public <E extends Enum<E>> E choice(Class<E> type) {
    String all =
        Arrays.stream(type.getEnumConstants()).map(Key::spell).collect(Collectors.joining(", "));
    return Key.find(type, text()).orElseThrow(() -> refuse("use one of " + all));
  }

  public Path path() {
    if (text().isEmpty()) {
      throw refuse("give a file name");
    }
    boolean escaped = !isFlag() && ESCAPED.matcher(parts.get(0)).find();
    try {
      Path file = base.resolve(text());
      if (!escaped || Files.exists(file)) {
        return file;
      }
    } catch (InvalidPathException invalid) {
      if (!escaped) {
        throw refuse("it is not a file name here (" + invalid.getReason() + ")");
      }
    }
    throw new BadInput(
        origin,
        "between double quotes, \\n, \\r, \\t, \\b and \\f are control characters; " + BACKSLASHES);
  }
}
