package whittle.cli.input;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts an arm file into tokens as it streams by. JSON and TOML spell keys, lists, numbers and
 * strings so nearly alike that one reader serves both; the TOML library would hold the whole file
 * as a tree.
 */
final class ArmText {
  private static final String MARKS = "{}[],:=";
  private static final String ENDS_A_WORD = MARKS + "#\"';";
  private static final int LONGEST = 10_000;

  /**
   * What either format allows after a backslash; or nothing, if it is followed by anything else.
   */
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\\\([btnfr\"'\\\\/]|u\\p{XDigit}{4}|U00(?:0\\p{XDigit}|10)\\p{XDigit}{4}|[ \\t]*+[\\r"
              + "\\n"
              + "]\\s*+)?");

  private final Path file;
  private final Reader reader;
  private final char[] buffer = new char[1 << 16];
  private final StringBuilder text = new StringBuilder();
  private int position;
  private int length;
  private long line = 1;

  ArmText(Path file, Reader reader) {
    this.file = file;
    this.reader = reader;
  }

  BadInput refuse(String problem) {
    return new BadInput(where(), problem);
  }

  String where() {
    return file + ":" + line;
  }

  /** Returns the first character of the next token, or -1 at the end of the file. */
  int ahead() throws IOException {
    for (int next = peek(); ; next = peek()) {
      if (next == '#' || next == '`') {
        restOfLine();
      } else if (next == '/') {
        skipSlashComment();
      } else if (isSpace(next)) {
        take();
      } else {
        return next;
      }
    }
  }

  /** Takes the next token if it is this mark. */
  boolean skip(char mark) throws IOException {
    return ahead() == mark && take() == mark;
  }

  /** Returns whether : or = comes next on this line. */
  boolean isAtAssignment() {
    int next = position;
    while (next < length && (buffer[next] == ' ' || buffer[next] == '\t')) {
      next++;
    }
    return next == length || buffer[next] == ':' || buffer[next] == '=';
  }

  void expect(char mark, String context) throws IOException {
    if (!skip(mark)) {
      throw unexpected(context + " needs " + mark + " here");
    }
  }

  BadInput unexpected(String wanted) throws IOException {
    return refuse(
        wanted
            + ", but "
            + (ahead() < 0 ? "the file ends" : "it has " + BadInput.quote(restOfLine().strip())));
  }

  /** Returns a string without its quotes, or a bare word. */
  String word(String wanted) throws IOException {
    int first = ahead();
    if (first == '"' || first == '\'') {
      return quoted(take());
    }
    text.setLength(0);
    while (peek() >= 0
        && !isSpace(peek())
        && ENDS_A_WORD.indexOf(peek()) < 0
        && (peek() != '/' || !text.isEmpty())) {
      append(take());
    }
    if (text.isEmpty()) {
      throw unexpected(wanted + " is needed here");
    }
    return text.toString();
  }

  /** Takes what is left of the line, and returns its beginning. */
  String restOfLine() throws IOException {
    StringBuilder rest = new StringBuilder();
    while (peek() >= 0 && peek() != '\n' && peek() != '\r') {
      rest.append((char) take()).setLength(Math.min(rest.length(), 100));
    }
    return rest.toString();
  }

  private String quoted(int quote) throws IOException {
    text.setLength(0);
    int quotes = 1;
    while (peek() == quote && quotes < 3) {
      take();
      quotes++;
    }
    for (int run = quotes == 2 ? 2 : 0; run < quotes; ) {
      int next = peek();
      if (next < 0 || (quotes == 1 && (next == '\n' || next == '\r'))) {
        throw refuse("a quote is left open");
      }
      append(take());
      run = next == quote ? run + 1 : 0;
      if (next == '\\' && quote == '"' && peek() >= 0) {
        append(take());
      }
    }
    // One or two quotes may stand just before the three that close a long string.
    for (int extra = 0; quotes == 3 && extra < 2 && peek() == quote; extra++) {
      append(take());
    }
    String inside =
        text.substring(0, Math.max(0, text.length() - quotes)).replaceFirst("^\r?\n", "");
    if (inside.indexOf(TextFile.UNDECODED) >= 0) {
      throw refuse("the text is in an unknown encoding; save the file as UTF-8");
    }
    return quote == '"'
        ? ESCAPE
            .matcher(inside)
            .replaceAll(found -> Matcher.quoteReplacement(unescape(found.group(1), inside)))
        : inside;
  }

  private String unescape(@Nullable String escape, String whole) {
    if (escape == null) {
      throw refuse(BadInput.quote(whole) + " has a broken escape; write a backslash as \\\\");
    }
    if (escape.isBlank()) {
      return "";
    }
    if (escape.length() > 1) {
      return Character.toString(Integer.parseInt(escape.substring(1), 16));
    }
    int control = "btnfr".indexOf(escape);
    return control < 0 ? escape : "\b\t\n\f\r".substring(control, control + 1);
  }

  private void skipSlashComment() throws IOException {
    take();
    if (peek() == '/') {
      restOfLine();
    } else if (take() == '*') {
      for (int last = 0; peek() >= 0 && (last != '*' || peek() != '/'); ) {
        last = take();
      }
      take();
    } else {
      throw refuse("a lone / is not allowed; write fractions as decimals");
    }
  }

  private void append(int character) {
    if (text.append((char) character).length() > LONGEST) {
      throw refuse("a value is longer than 10,000 characters, or a quote is left open");
    }
  }

  private static boolean isSpace(int character) {
    return character >= 0 && (character <= ' ' || Character.isSpaceChar(character));
  }

  private int peek() throws IOException {
    if (position == length) {
      position = 0;
      length = Math.max(0, reader.read(buffer));
    }
    return position < length ? buffer[position] : -1;
  }

  private int take() throws IOException {
    int character = peek();
    position += character < 0 ? 0 : 1;
    line += character == '\n' || (character == '\r' && peek() != '\n') ? 1 : 0;
    return character;
  }
}
