package whittle.cli.input;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import whittle.cli.input.CsvFile.Row;

/** Reads one file's numbers, with decimal points or commas, and refuses what could be either. */
final class CellNumbers {
  private static final int LONGEST = 100;
  private static final Pattern NUMERIC =
      Pattern.compile("[-+\u2212]?[.,]?\\d[\\d_' ]*+([.,][\\d_]*+)?([eE][-+]?\\d++)?");
  private static final Pattern MISSING =
      Pattern.compile("(?i)#?n/?a|nan|null|none|-|-?inf(inity)?");

  /** Could be a decimal or a grouped whole number, as 1,250 could. */
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** Thousands set apart in a way that leaves no doubt, as in 1 250 and 1.250,5. */
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([ '.,])\\d{3}(\\1\\d{3})*((?!\\1)[.,]\\d+)?");

  private final Path file;
  private final char separator;
  private @Nullable BadInput doubtfulComma;
  private @Nullable BadInput doubtfulPoint;
  private boolean commaIsDecimal;
  private boolean pointIsDecimal;

  CellNumbers(Path file, char separator) {
    this.file = file;
    this.separator = separator;
  }

  /** Returns whether a cell is a number or stands for a missing one, and so is not a heading. */
  static boolean looksLikeData(String cell) {
    return NUMERIC.matcher(cell).matches() || MISSING.matcher(cell).matches();
  }

  static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (!Character.isDigit(cell.charAt(0)) && MISSING.matcher(cell).matches());
  }

  /** Returns whether the text is one number with its thousands set apart. */
  static boolean isGrouped(String text) {
    return GROUPED.matcher(text.replaceAll("\\h", " ")).matches();
  }

  BigDecimal decimal(Row row, int column, String what) {
    String text = row.cell(column).replace('\u2212', '-');
    if (isPlain(text)) {
      pointIsDecimal = pointIsDecimal || (text.contains(".") && !EITHER.matcher(text).matches());
      return new BigDecimal(text);
    }
    if (text.isEmpty()) {
      throw refuse(row, column, "is not allowed: the row has no value here; give " + what);
    }
    if (text.length() > LONGEST) {
      throw refuse(row, column, "is too long for " + what);
    }
    Matcher grouped = GROUPED.matcher(text);
    if (EITHER.matcher(text).matches()) {
      noteDoubt(row, column, text.contains(","));
    } else {
      text = grouped.matches() ? text.replace(grouped.group(1), "") : text;
      commaIsDecimal |= text.contains(",");
      pointIsDecimal |= text.contains(".");
    }
    return Numbers.decimal(text.replace(',', '.'))
        .orElseThrow(() -> refuse(row, column, "is not a number; give " + what));
  }

  int whole(Row row, int column, String what, int low, int high) {
    String text = row.cell(column);
    // Nearly every cell of a long file is a few digits.
    if (!text.isEmpty() && text.length() < 10 && isDigits(text)) {
      int value = Integer.parseInt(text);
      if (value >= low && value <= high) {
        return value;
      }
    }
    if (EITHER.matcher(text).matches()) {
      throw ambiguous(row, column);
    }
    BigDecimal value = decimal(row, column, what);
    if (!Numbers.isWhole(value)
        || value.compareTo(BigDecimal.valueOf(low)) < 0
        || value.compareTo(BigDecimal.valueOf(high)) > 0) {
      throw refuse(
          row,
          column,
          "is not allowed; give " + what + ", a whole number from " + low + " to " + high);
    }
    return value.intValueExact();
  }

  /** Settles the doubtful cells by the rest of the file, once all of it has been read. */
  void requireOneDecimalMark() {
    if (doubtfulPoint != null && (commaIsDecimal || doubtfulComma != null)) {
      throw doubtfulPoint;
    }
    if (doubtfulComma != null && !commaIsDecimal && separator != ';') {
      throw doubtfulComma;
    }
  }

  /** Nearly every cell of a long file is digits and a point, and raises no new doubt. */
  private boolean isPlain(String text) {
    int point = text.indexOf('.');
    return !text.isEmpty()
        && text.length() <= LONGEST
        && (point < 0
            ? isDigits(text)
            : point > 0
                && isDigits(text.substring(0, point))
                && isDigits(text.substring(point + 1))
                && (doubtfulPoint != null
                    || text.length() - point != 4
                    || text.charAt(0) == '0'
                    || point > 3));
  }

  /** Between semicolons, an amount such as 18.000 is likelier to be thousands than not. */
  void requireSurePoints() {
    if (doubtfulPoint != null && !pointIsDecimal && separator == ';') {
      throw doubtfulPoint;
    }
  }

  private void noteDoubt(Row row, int column, boolean comma) {
    if (comma && doubtfulComma == null) {
      doubtfulComma = ambiguous(row, column);
    } else if (!comma && doubtfulPoint == null) {
      doubtfulPoint = ambiguous(row, column);
    }
  }

  private static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  private BadInput ambiguous(Row row, int column) {
    return refuse(
        row,
        column,
        "is ambiguous: its mark may set apart decimals or thousands; save numbers without thousands"
            + " separators, and whole ones without decimals");
  }

  BadInput refuse(Row row, int column, String problem) {
    return new BadInput(file + ":" + row.line(), BadInput.quote(row.cell(column)) + " " + problem);
  }
}
