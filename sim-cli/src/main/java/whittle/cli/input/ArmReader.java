package whittle.cli.input;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import whittle.internal.limits.Heap;
import whittle.internal.limits.Limits;
import whittle.model.Arm;
import whittle.model.InputException;

/** Streams an arm file, and refuses it at the first place that is wrong. */
final class ArmReader {
  private static final int MEGABYTES = 1_000;
  private static final List<String> KEYS =
      List.of("P0", "P1", "R0", "R1", "C0", "C1", "TITLE", "STATES");

  /** Two matrices as read, as kept, and as the engines hold them. */
  private static final long BYTES_PER_ENTRY = 6 * Double.BYTES;

  private final Path file;
  private final ArmText text;
  private final Consumer<String> warnings;
  private final Map<String, String> places = new HashMap<>();
  private final Map<String, List<double[]>> arrays = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final double[] scratch = new double[Limits.STATES];
  private String title = "";

  private ArmReader(Path file, Reader reader, Consumer<String> warnings) {
    this.file = file;
    this.text = new ArmText(file, reader);
    this.warnings = warnings;
  }

  static ArmFile read(Path file, Consumer<String> warnings) {
    try (Reader reader = TextFile.open(file, MEGABYTES)) {
      ArmReader arm = new ArmReader(file, reader, warnings);
      arm.readKeys();
      return arm.build();
    } catch (IOException | UncheckedIOException failure) {
      throw TextFile.unreadable(file, failure);
    }
  }

  private void readKeys() throws IOException {
    boolean braces = text.skip('{');
    for (boolean top = !braces; text.ahead() >= 0 && text.ahead() != '}'; top = false) {
      String given = text.word("a key such as P0");
      String key = given.toUpperCase(Locale.ROOT);
      String place = text.where();
      if (top
          && !KEYS.contains(key)
          && Character.isLetter(given.isEmpty() ? ' ' : given.charAt(0))) {
        String rest = text.restOfLine();
        if (!rest.contains("=") && !rest.contains("[")) {
          warnings.accept(place + ": skipped " + BadInput.quote(given + rest) + " as a title");
          braces = text.skip('{');
          continue;
        }
      }
      if (!KEYS.contains(key)) {
        throw text.refuse(
            "unknown key "
                + BadInput.quote(given)
                + "; use P0, P1, R0 and R1 or C0 and C1, title and states");
      }
      if (places.put(key, place) != null) {
        throw text.refuse(given + " is given twice; keep one");
      }
      if (!text.skip(':')) {
        text.expect('=', given);
      }
      readValue(key);
      text.skip(',');
    }
    if (braces) {
      text.expect('}', "the arm");
    }
    if (text.ahead() >= 0) {
      throw text.unexpected("the file should end here");
    }
  }

  private void readValue(String key) throws IOException {
    switch (key.charAt(0)) {
      case 'T' -> title = text.word("a title");
      case 'S' -> list("states", index -> names.add(text.word("a state's name")));
      case 'P' -> {
        List<double[]> rows = new ArrayList<>();
        list(key, index -> rows.add(row(key, rows)));
        arrays.put(key, rows);
      }
      default -> {
        if (Stream.of("R", "C")
            .allMatch(letter -> places.containsKey(letter + 0) || places.containsKey(letter + 1))) {
          throw text.refuse("the file has both rewards and costs; give R0 and R1, or C0 and C1");
        }
        arrays.put(key, List.of(numbers(key, false)));
      }
    }
  }

  private double[] row(String key, List<double[]> earlier) throws IOException {
    String name = key + " row " + (earlier.size() + 1) + " (state " + earlier.size() + ")";
    double[] row = numbers(name, true);
    if (!earlier.isEmpty() && row.length != earlier.get(0).length) {
      throw text.refuse(
          name
              + " has "
              + row.length
              + " entries, and row 1 has "
              + earlier.get(0).length
              + "; give one for each state");
    }
    if (earlier.size() >= row.length) {
      throw text.refuse(
          key + " has more rows than columns (" + row.length + "); give a square matrix");
    }
    long bytes = BYTES_PER_ENTRY * row.length * row.length;
    if (Heap.fitting(bytes) < 1) {
      throw text.refuse(Heap.refuse(row.length + " states", bytes, "").problem());
    }
    return row;
  }

  private double[] numbers(String name, boolean chances) throws IOException {
    return Arrays.copyOf(
        scratch,
        list(
            name,
            index -> {
              String word = text.word("a number of " + name);
              scratch[index] = parse(word);
              if (!Double.isFinite(scratch[index]) || (chances && scratch[index] < 0)) {
                throw text.refuse(
                    name
                        + " has "
                        + BadInput.quote(word)
                        + " in place "
                        + (index + 1)
                        + "; use "
                        + (chances ? "a probability from 0 to 1" : "a finite number"));
              }
            }));
  }

  private static double parse(String word) {
    try {
      // The JDK's spellings 1d, 1f and 0x1p0 are no numbers in either format.
      boolean plain =
          !word.isEmpty() && word.charAt(word.length() - 1) <= '9' && word.indexOf('x') < 0;
      return plain
          ? NumberInput.parseDouble(word.replace("_", "").replace('\u2212', '-'), true)
          : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }

  /** Reads one element of a list. */
  private interface Element {
    void read(int index) throws IOException;
  }

  /** Reads a list, and returns its length. */
  private int list(String name, Element element) throws IOException {
    text.expect('[', name);
    int length = 0;
    while (!text.skip(']')) {
      if (length == Limits.STATES) {
        throw text.refuse(
            name
                + " has more than 4,000 entries, and the limit is 4,000 states; merge some states");
      }
      element.read(length++);
      if (!text.skip(',') && text.ahead() != ']') {
        throw text.unexpected(name + " needs a comma or ] here, and decimal points in its numbers");
      }
    }
    return length;
  }

  private ArmFile build() {
    boolean rewards = places.containsKey("R0") || places.containsKey("R1");
    double[][] p0 = require("P0");
    double[][] p1 = require("P1");
    double[] idle = require(rewards ? "R0" : "C0")[0];
    double[] served = require(rewards ? "R1" : "C1")[0];
    if (places.containsKey("STATES") && names.size() != p0.length) {
      throw new BadInput(
          place("STATES"),
          "states has "
              + names.size()
              + " names; give one for each of the "
              + p0.length
              + " rows of P0");
    }
    try {
      return new ArmFile(
          rewards ? Arm.ofRewards(p0, p1, idle, served) : Arm.ofCosts(p0, p1, idle, served),
          title,
          List.copyOf(names));
    } catch (InputException refusal) {
      // Each of the library's complaints begins with the array's name.
      throw new BadInput(place(refusal.problem().substring(0, 2)), refusal.problem());
    }
  }

  private String place(String key) {
    return places.getOrDefault(key, file.toString());
  }

  private double[][] require(String key) {
    List<double[]> rows = arrays.get(key);
    if (rows == null) {
      throw new BadInput(
          file.toString(), key + " is missing; give P0 and P1, and R0 and R1 or C0 and C1");
    }
    return rows.toArray(double[][]::new);
  }
}
