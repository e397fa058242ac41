package whittle.cli.input;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a table's cells are set apart, as its first rows show.
 *
 * @param separator a space stands for any run of spaces
 * @param titleLines with spaces, the first lines, which are not to be cut
 * @param rowNames with spaces, whether the header lacks a name for the first column, as R and
 *     pandas write it
 * @param thousands with spaces, whether each row could as well be one number, as 1 100 could
 * @param heading with spaces, the line above the data, if any
 */
record Layout(char separator, int titleLines, boolean rowNames, boolean thousands, String heading) {
  static final Layout ONE_COLUMN = of('\t');

  private static final int SAMPLE_CHARS = 1 << 16;
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern SPACES = Pattern.compile("\\h+");

  private static Layout of(char separator) {
    return new Layout(separator, 0, false, false, "");
  }

  /**
   * Finds the separator that most of the first rows have. A comma comes last, since it may be a
   * decimal mark; so may the only comma in each row under a header that has none.
   */
  static Layout of(BufferedReader text) throws IOException {
    List<String> lines = sample(text);
    List<String> rows = lines.stream().filter(Layout::isRow).toList();
    for (char candidate : new char[] {';', '\t', '|'}) {
      if (2 * rows.stream().filter(row -> row.indexOf(candidate) >= 0).count() > rows.size()) {
        return of(candidate);
      }
    }
    List<String> spaced = rows.stream().filter(Layout::hasSpacedCells).toList();
    long withNumbers =
        rows.stream().dropWhile(row -> !hasSpacedCells(row) && !row.matches(".*\\d")).count();
    if (!spaced.isEmpty() && 2L * spaced.size() > withNumbers) {
      Optional<Layout> layout = bySpaces(lines, spaced, rows);
      if (layout.isPresent()) {
        return layout.get();
      }
    }
    long titles = rows.stream().takeWhile(row -> !CellNumbers.looksLikeData(row)).count();
    boolean oneColumn =
        titles > 0
            && titles < rows.size()
            && !rows.get((int) titles - 1).contains(",")
            && rows.stream().skip(titles).allMatch(CellNumbers::looksLikeData);
    return oneColumn ? ONE_COLUMN : of(',');
  }

  private static Optional<Layout> bySpaces(
      List<String> lines, List<String> spaced, List<String> rows) {

    int cells = cells(spaced.get(spaced.size() / 2)).size();
    int data = 0;
    while (!hasSpacedCells(lines.get(data))
        || cells(lines.get(data)).size() != cells
        || !isRow(lines.get(data))) {
      data++;
    }
    List<String> body = lines.subList(data, lines.size()).stream().filter(Layout::isRow).toList();
    boolean thousands =
        body.stream().filter(Layout::hasSpacedCells).allMatch(CellNumbers::isGrouped);
    // One number without a group, or a space that only typesetters use, settles that doubt.
    if (thousands
        && (rows.stream()
                .anyMatch(row -> CellNumbers.looksLikeData(row) && cells(row).size() != cells)
            || !lines.get(data).contains(" "))) {
      return Optional.empty();
    }
    int header = data - 1;
    while (header >= 0 && !isRow(lines.get(header))) {
      header--;
    }
    int names = header < 0 ? 0 : cells(lines.get(header)).size();
    boolean rowNames =
        names == cells - 1 && names > 0 && !CellNumbers.looksLikeData(lines.get(header));
    // A short first row of numbers is data with a cell missing, and no title.
    boolean cut =
        names == cells || rowNames || (header >= 0 && CellNumbers.looksLikeData(lines.get(header)));
    return Optional.of(
        new Layout(
            ' ', cut ? header : data, rowNames, thousands, header < 0 ? "" : lines.get(header)));
  }

  private static boolean isRow(String line) {
    return !line.isEmpty() && !line.startsWith("#") && !line.startsWith("```");
  }

  private static List<String> cells(String row) {
    return List.of(SPACES.split(row));
  }

  /** Returns whether spaces cut the row into cells, and any comma in it is a decimal mark. */
  private static boolean hasSpacedCells(String row) {
    List<String> cells = cells(row);
    return cells.size() > 1
        && cells.stream().anyMatch(CellNumbers::looksLikeData)
        && cells.stream()
            .allMatch(cell -> !cell.contains(",") || cell.matches("[-+]?\\d+,\\d+([eE][-+]?\\d+)?"))
        && !(row.contains(",")
            && Stream.of(row.split(","))
                .allMatch(cell -> cells(cell).size() == 1 || CellNumbers.isGrouped(cell)));
  }

  /** Returns the first lines, with a letter for whatever is quoted, and leaves them to be read. */
  private static List<String> sample(BufferedReader text) throws IOException {
    char[] sample = new char[SAMPLE_CHARS];
    text.mark(SAMPLE_CHARS + 1);
    int length = 0;
    int read = 0;
    while (read >= 0 && length < SAMPLE_CHARS) {
      read = text.read(sample, length, SAMPLE_CHARS - length);
      length += Math.max(read, 0);
    }
    text.reset();
    List<String> lines =
        QUOTED
            .matcher(new String(sample, 0, length))
            .replaceAll("x")
            .lines()
            .map(line -> line.replaceAll("^\\h+|(?<!\\h)\\h++$", "").strip())
            .toList();
    return read >= 0 && lines.size() > 1 ? lines.subList(0, lines.size() - 1) : lines;
  }

  /** Returns the text with a single separator between cells. */
  Reader prepare(BufferedReader text) {
    return separator == ' ' ? new SpacesAsTabs(text, titleLines, rowNames) : text;
  }

  /** Returns the separator in the text that {@link #prepare} gives. */
  char prepared() {
    return separator == ' ' ? '\t' : separator;
  }
}
