package whittle.cli.input;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import whittle.cli.input.CsvFile.Row;

/** Tells the titles and the header at the top of a table from its data, or names the doubt. */
final class Preamble {
  private static final int MOST_ROWS = 20;
  private static final Pattern HEADING = Pattern.compile("(?i)packets|arrivals|count|class|rate");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private Preamble() {}

  /** Returns how many of the table's first rows stand above its data. The last is the header. */
  static int length(Path file, List<Row> rows) {
    int first = 0;
    while (first < Math.min(rows.size(), MOST_ROWS)
        && rows.get(first).cells().stream().noneMatch(CellNumbers::looksLikeData)) {
      first++;
    }
    if (first == Math.min(rows.size(), MOST_ROWS)) {
      // A list of packets may have no number in it but their dates.
      OptionalInt dated =
          IntStream.range(0, first)
              .filter(row -> rows.get(row).cells().stream().anyMatch(Timestamps::isDate))
              .findFirst();
      if (dated.isPresent() || first == rows.size()) {
        return dated.orElse(first);
      }
    }
    // A row whose value is spoilt or missing must not pass for the header, nor that for a title.
    for (int row = 1; row < first; row++) {
      if (isData(rows.get(row), rows.get(row - 1), rows.get(first))) {
        return row;
      }
    }
    Row data = rows.get(first);
    boolean headed = first > 0 && rows.get(first - 1).cells().size() > 1;
    List<Row> below = rows.subList(first + 1, rows.size());
    for (int column = 0; column < data.cells().size() && !below.isEmpty(); column++) {
      if (headed ? isWordAboveNumbers(data, column, below) : standsOut(data, column, below)) {
        throw new BadInput(
            file + ":" + data.line(),
            BadInput.quote(String.join(",", data.cells()))
                + " could be a header or a row of data; begin each column's name with a letter, or"
                + " add a header above it");
      }
    }
    return first;
  }

  private static boolean isData(Row row, Row above, Row data) {
    int width = above.cells().size();
    if (width < data.cells().size()) {
      return false;
    }
    boolean narrow = row.cells().size() < data.cells().size();
    return narrow
        || (width == row.cells().size()
            && (hasDigit(row.cell(0))
                || row.cells().lastIndexOf("") > 0
                || above.cells().stream().anyMatch(cell -> HEADING.matcher(cell).matches())));
  }

  /** Under what looks like a header, only a first cell such as Time above times raises a doubt. */
  private static boolean isWordAboveNumbers(Row row, int column, List<Row> below) {
    String cell = row.cell(0);
    return column == 0
        && !cell.isEmpty()
        && !hasDigit(cell)
        && !CellNumbers.looksLikeData(cell)
        && below.stream().allMatch(each -> hasDigit(each.cell(0)));
  }

  /** Returns whether a cell is text of a form that no later cell of its column has. */
  private static boolean standsOut(Row row, int column, List<Row> below) {
    String form = form(row.cell(column));
    return !CellNumbers.looksLikeData(row.cell(column))
        && below.stream().noneMatch(each -> form(each.cell(column)).equals(form));
  }

  private static String form(String cell) {
    return DIGITS.matcher(cell).replaceAll("0");
  }

  private static boolean hasDigit(String cell) {
    return DIGITS.matcher(cell).find();
  }
}
