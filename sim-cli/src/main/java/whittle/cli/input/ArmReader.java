package whittle.cli.input;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;
import java.io.Reader;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import whittle.internal.limits.Probabilities;

/**
 * Streams the arrays of an arm or a population in JSON or TOML, and refuses it at the first place
 * that is wrong.
 */
final class ArmReader {
  private static final Pattern WHOLE_IN_A_BASE =
      Pattern.compile(
          "0(x\\p{XDigit}++(_\\p{XDigit}++)*+|o[0-7]++(_[0-7]++)*+|b[01]++(_[01]++)*+)");
  private static final Pattern STRAY_UNDERSCORE = Pattern.compile("(?<!\\d)_|_(?!\\d)");
  private static final Map<Character, Integer> BASES = Map.of('x', 16, 'o', 8, 'b', 2);

  private final ArmText text;
  private final ArrayParts parts;
  private final Consumer<String> warnings;

  private ArmReader(ArmText text, ArrayParts parts, Consumer<String> warnings) {
    this.text = text;
    this.parts = parts;
    this.warnings = warnings;
  }

  static void read(Path file, ArrayParts parts, Consumer<String> warnings) throws IOException {
    try (Reader reader = TextFile.open(file, ArmParts.MEGABYTES, parts.howToSave())) {
      new ArmReader(new ArmText(file, reader), parts, warnings).readKeys();
    }
  }

  private void readKeys() throws IOException {
    boolean braces = text.skip('{');
    for (boolean top = !braces; text.ahead() >= 0 && text.ahead() != '}'; top = false) {
      String given = text.word("a key such as P0");
      String place = text.where();
      String upper = given.toUpperCase(Locale.ROOT);
      // A title may well begin with the word P, C or CT.
      boolean isKey = parts.isKey(upper) && (!upper.matches(".T?") || text.isAtAssignment());
      if (top && !isKey && Character.isLetter(given.isEmpty() ? ' ' : given.charAt(0))) {
        String rest = text.restOfLine();
        if (!rest.contains("=") && !rest.contains("[")) {
          warnings.accept(place + ": skipped " + BadInput.quote(given + rest) + " as a title");
          braces = text.skip('{');
          continue;
        }
      }
      String key = parts.declare(given, place);
      if (!text.skip(':')) {
        text.expect('=', given);
      }
      if (parts.isText(key)) {
        List<String> words = new ArrayList<>();
        words(key.toLowerCase(Locale.ROOT), words, 0);
        parts.put(key, words);
      } else {
        parts.put(key, new Nest(key).read());
      }
      text.skip(',');
    }
    if (braces) {
      text.expect('}', "the arm");
    }
    if (text.ahead() >= 0) {
      throw text.unexpected("the file should end here");
    }
  }

  /** R puts a single text in a list. Nothing is null in Python, {} in R and [] in MATLAB. */
  private void words(String name, List<String> into, int depth) throws IOException {
    if (text.skip('{')) {
      text.expect('}', name);
    } else if (depth < 2 && text.ahead() == '[') {
      list(name, index -> words(name, into, depth + 1));
    } else {
      boolean bare = Character.isLetter(text.ahead());
      String word = text.word("the text of " + name);
      if (!bare || !word.equals("null") || (depth > 0 && name.equals("states"))) {
        into.add(word);
      }
      parts.requireRoom(name, text.where(), into.size(), 0);
    }
  }

  /** One key's lists within lists. */
  private final class Nest {
    private final String key;
    private final NumberArray numbers = new NumberArray();
    private final int[] place = new int[parts.mostAxes()];

    /** The length of the first list at each depth, or -1 until it ends. */
    private final int[] shape = new int[parts.mostAxes()];

    private int axes = -1;

    Nest(String key) {
      this.key = key;
      Arrays.fill(shape, -1);
    }

    NumberArray read() throws IOException {
      element(0);
      return numbers.shaped(Arrays.copyOf(shape, axes), false);
    }

    private void element(int depth) throws IOException {
      if (axes < 0 && (text.ahead() != '[' || depth == parts.mostAxes())) {
        axes = depth;
      }
      if (depth == axes) {
        number();
        return;
      }
      int length =
          list(
              name(depth),
              index -> {
                place[depth] = index;
                element(depth + 1);
              });
      if (length == 0) {
        throw text.refuse(name(depth) + " is empty; give an entry for each state");
      }
      if (shape[depth] >= 0 && length != shape[depth]) {
        throw text.refuse(
            name(depth)
                + " has "
                + length
                + " entries, and row 1 has "
                + shape[depth]
                + "; give one for each state");
      }
      shape[depth] = length;
      int longest = Math.max(place[0] + 1, Arrays.stream(shape).max().orElseThrow());
      parts.requireRoom(key, text.where(), Math.max(longest, place[1] + 1), numbers.size());
    }

    private void number() throws IOException {
      boolean chance = key.startsWith("P");
      String word = text.word("a number of " + key);
      double value = parse(word);
      if (!Double.isFinite(value) || (chance && Probabilities.withoutResidue(value) < 0)) {
        throw text.refuse(
            name(Math.max(0, axes - 1))
                + " has "
                + BadInput.quote(word)
                + (axes > 0 ? " in place " + (place[axes - 1] + 1) : "")
                + "; use "
                + (chance ? "a probability from 0 to 1" : "a finite number"));
      }
      numbers.add(value);
    }

    /** Names the list that is being read at this depth. */
    private String name(int depth) {
      if (depth == 1 && key.length() == 2) {
        return key + " row " + (place[0] + 1) + " (state " + place[0] + ")";
      }
      return key
          + Arrays.stream(place, 0, depth)
              .mapToObj(index -> "[" + index + "]")
              .collect(Collectors.joining());
    }
  }

  /** Returns a number as JSON or TOML spells it, or else NaN. */
  static double parse(String word) {
    String digits = word.replace("_", "");
    if (word.length() > 2 && word.charAt(1) > '9' && WHOLE_IN_A_BASE.matcher(word).matches()) {
      return new BigInteger(digits.substring(2), BASES.getOrDefault(word.charAt(1), 10))
          .doubleValue();
    }
    try {
      // The JDK's spellings 1d, 1f and 0x1p0 are no numbers in either format.
      boolean plain =
          !word.isEmpty()
              && word.charAt(word.length() - 1) <= '9'
              && word.indexOf('x') < 0
              && word.indexOf('X') < 0
              && (digits.length() == word.length() || !STRAY_UNDERSCORE.matcher(word).find());
      return plain ? NumberInput.parseDouble(digits.replace('\u2212', '-'), true) : Double.NaN;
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
      if (length == parts.longestAxis()) {
        parts.requireRoom(name, text.where(), length + 1L, 0);
      }
      element.read(length++);
      if (!text.skip(',') && text.ahead() != ']') {
        throw text.unexpected(name + " needs a comma or ] here, and decimal points in its numbers");
      }
    }
    return length;
  }
}
