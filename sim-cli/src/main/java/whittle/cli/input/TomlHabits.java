package whittle.cli.input;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.similarity.LevenshteinDistance;

/**
 * Rewrites what people type, where it is not TOML and can mean only one thing. Line numbers are
 * kept, and so is the meaning of every valid file.
 */
final class TomlHabits {
  private static final Pattern ASSIGNMENT = Pattern.compile("\\s*+([\\w-]++)\\s*+=([^#]*+)(#.*)?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d+,\\d+([eE][+-]?\\d+)?");
  private static final Pattern NUMBERS_WITH_SEMICOLONS =
      Pattern.compile("\\[[-+\\d\\s_,.eE]*+;[-+\\d\\s_,.;eE]*+]");
  private static final Pattern TEXTS_WITH_SEMICOLONS =
      Pattern.compile("\\[(\\s*+\"[^\"\\\\]*+\"\\s*+;)++\\s*+\"[^\"\\\\]*+\"\\s*+]");
  private static final Pattern GROUPED_THOUSANDS =
      Pattern.compile("(?<![\\d,.])[1-9]\\d{0,2}[,.]\\d{3}(?!\\d)");
  private static final Pattern QUOTED_OR_ODD_SPACE =
      Pattern.compile("(\"{3}.*|'{3}.*|\"(?:[^\"\\\\]++|\\\\.)*+\"|'[^']*+')|[\u00A0\u001A]");
  private static final Pattern BARE_WORD = Pattern.compile("[A-Za-z][\\w-]*+");
  private static final Set<String> FRACTIONAL_KEYS =
      Set.of("alpha", "epsilon", "precision", "discount");

  private static final Set<String> TOML_WORDS = Set.of("true", "false", "inf", "nan");

  private TomlHabits() {}

  /** Returns the mended lines, and tells of a title line that it skips. */
  static List<String> mend(List<String> lines, Consumer<String> skipped) {
    List<String> mended = new ArrayList<>();
    boolean atTop = true;
    boolean inText = false;
    for (String line : lines) {
      String plain = line.replace('\u00A0', ' ').replace("\u001A", "").strip();
      if (inText) {
        mended.add(line);
      } else if (atTop && isTitle(plain)) {
        skipped.accept((mended.size() + 1) + ": skipped " + BadInput.quote(plain) + " as a title");
        mended.add("");
      } else {
        mended.add(plain.isEmpty() || plain.startsWith("```") ? "" : mendAssignment(line, plain));
      }
      atTop &= plain.isEmpty() || plain.startsWith("#");
      inText ^= !plain.startsWith("#") && line.split("\"\"\"|'''", -1).length % 2 == 0;
    }
    return mended;
  }

  /** Returns the line, at or before the given one, whose key an earlier line has. */
  static int repeatedKeyLine(List<String> lines, int last) {
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < last; i++) {
      Matcher assignment = ASSIGNMENT.matcher(lines.get(i));
      if (assignment.matches() && !seen.add(assignment.group(1))) {
        return i + 1;
      }
    }
    return last;
  }

  /** A line that begins like a key is a mistyped setting, which must not be skipped. */
  private static boolean isTitle(String line) {
    if (line.isEmpty() || !Character.isLetter(line.charAt(0)) || line.contains("=")) {
      return false;
    }
    String word = line.split("[^A-Za-z_-]", 2)[0].toLowerCase(Locale.ROOT);
    LevenshteinDistance near = new LevenshteinDistance(1);
    return ScenarioFile.KEYS.stream().noneMatch(key -> near.apply(word, key) >= 0);
  }

  private static String mendAssignment(String line, String plain) {
    Matcher assignment = ASSIGNMENT.matcher(plain);
    if (!assignment.matches()) {
      return withPlainSpaces(line);
    }
    String key = assignment.group(1);
    String value = assignment.group(2).strip();
    boolean ambiguous = GROUPED_THOUSANDS.matcher(value).find();
    if (!ambiguous
        && (NUMBERS_WITH_SEMICOLONS.matcher(value).matches()
            || (FRACTIONAL_KEYS.contains(key.toLowerCase(Locale.ROOT))
                && DECIMAL_COMMA.matcher(value).matches()))) {
      return key + " = " + value.replace(',', '.').replace(';', ',');
    }
    if (BARE_WORD.matcher(value).matches() && !TOML_WORDS.contains(value)) {
      return key + " = \"" + value + "\"";
    }
    if (TEXTS_WITH_SEMICOLONS.matcher(value).matches()) {
      return key + " = " + value.replaceAll("(\"[^\"]*+\"\\s*+);?", "$1,");
    }
    return withPlainSpaces(line);
  }

  private static String withPlainSpaces(String line) {
    return QUOTED_OR_ODD_SPACE
        .matcher(line)
        .replaceAll(found -> found.group(1) == null ? " " : "$1");
  }
}
