package whittle.cli.input;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import whittle.cli.text.Texts;

/**
 * Streams a table of numbers as people save it: with commas, semicolons, tabs, bars or spaces, and
 * with blank rows, comments, a header or none, and title rows above it.
 */
final class CsvFile {
  private static final int MOST_CELLS = 16_384;
  private static final int LONGEST_ROW = 1 << 20;
  private static final int ROWS_AHEAD = 200;

  /** Superscripts, fractions and the like, which must not be folded into plain digits. */
  private static final Pattern OTHER_NUMBERS = Pattern.compile("\\p{No}");

  /** What follows the # of a spreadsheet's error value, which must not pass for a comment. */
  private static final Pattern ERROR_VALUE =
      Pattern.compile("(N/A|NV|[A-Z/0]+[!?])\\s*([,;\t|].*)?");

  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|mean|average):?");

  private final Path file;
  private final Iterator<CsvRecord> records;
  private final CellNumbers numbers;

  private final List<String> header;

  /** The rows of data that were read to find the header. */
  private final Deque<Row> ahead;

  private final @Nullable Row first;

  private final char separator;

  /** Of the comments that have no space after their #, the last with each number of cells. */
  private final Map<Integer, Row> comments = new HashMap<>();

  private final long headerLine;

  /** A row that is not blank, without its trailing empty cells. */
  record Row(long line, List<String> cells, List<String> asWritten) {
    /** Returns a cell that is text, with none of its characters folded. */
    String text(int column) {
      return cell(column).isEmpty()
          ? ""
          : unquote(asWritten.get(column).replaceAll("^\\h+|\\h+$", ""));
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private CsvFile(
      Path file,
      Iterator<CsvRecord> records,
      Layout layout,
      ToIntFunction<List<Row>> preambleOf,
      Consumer<String> warnings) {
    this.separator = layout.prepared();
    this.file = file;
    this.records = records;
    this.numbers = new CellNumbers(file, layout.prepared());
    List<Row> top = new ArrayList<>();
    for (int chars = 0; top.size() < ROWS_AHEAD && chars < LONGEST_ROW; ) {
      Row row = next();
      if (row == null) {
        break;
      }
      top.add(row);
      chars += row.cells().stream().mapToInt(cell -> cell.length() + 1).sum();
    }
    int preamble = preambleOf.applyAsInt(top);
    for (Row title : top.subList(0, Math.max(0, preamble - 1))) {
      if (!title.cell(0).startsWith("sep=")) {
        warnings.accept(
            where(title) + ": skipped " + BadInput.quote(title.cell(0)) + " as a title");
      }
    }
    this.header = preamble == 0 ? List.of() : top.get(preamble - 1).cells();
    this.headerLine = preamble == 0 ? 0 : top.get(preamble - 1).line();
    this.ahead = new ArrayDeque<>(top.subList(preamble, top.size()));
    this.first = ahead.poll();
  }

  /** Opens the file for the reading, and turns every failure into one message. */
  static <T> T read(
      Path file, int megabytes, Consumer<String> warnings, Function<CsvFile, T> reading) {
    return read(file, megabytes, warnings, layout -> layout, reading);
  }

  /** Likewise, and lets the caller say what a layout is to be if its spaces may group thousands. */
  static <T> T read(
      Path file,
      int megabytes,
      Consumer<String> warnings,
      UnaryOperator<Layout> settle,
      Function<CsvFile, T> reading) {
    return read(
        file,
        megabytes,
        warnings,
        settle,
        top -> Preamble.length(file, top),
        table -> {
          if (table.first == null) {
            throw new BadInput(file.toString(), "the file has no row with a number in it");
          }
          return reading.apply(table);
        });
  }

  /**
   * Likewise for a table of text, of whose first rows the caller says how many end with the header.
   */
  static <T> T read(
      Path file,
      int megabytes,
      Consumer<String> warnings,
      UnaryOperator<Layout> settle,
      ToIntFunction<List<Row>> preambleOf,
      Function<CsvFile, T> reading) {
    try (BufferedReader text = TextFile.open(file, megabytes)) {
      Layout found = Layout.of(text);
      Layout layout = found.thousands() ? settle.apply(found) : found;
      Iterator<CsvRecord> records =
          CsvReader.builder()
              .fieldSeparator(layout.prepared())
              .commentStrategy(CommentStrategy.READ)
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .allowUnclosedQuote(false)
              .trimWhitespacesAroundQuotes(true)
              .maxBufferSize(LONGEST_ROW)
              .ofCsvRecord(layout.prepare(text))
              .iterator();
      return reading.apply(new CsvFile(file, records, layout, preambleOf, warnings));
    } catch (CsvParseException invalid) {
      if (invalid.getCause() instanceof BadInput known) {
        throw known;
      }
      // The parser gives the line only in its message, and not for the first row.
      String line = String.valueOf(invalid.getMessage()).replaceAll("\\D", "");
      throw new BadInput(
          file + ":" + (line.isEmpty() ? "1" : line),
          String.valueOf(invalid.getCause()).contains(MOST_CELLS + " fields")
              ? "the row has more than "
                  + Texts.count(MOST_CELLS)
                  + " cells, which is the limit; save a row for each slot, and not a column"
              : "a quote is left open, text follows a closing quote, or a cell is beyond the limit"
                  + " of 1 MB");
    } catch (IOException | UncheckedIOException failure) {
      throw TextFile.unreadable(file, failure);
    }
  }

  /** Returns the header's cells, or nothing if there is none. A lone title may stand here too. */
  List<String> header() {
    return header;
  }

  /** Returns the number of columns. */
  int width() {
    return Math.max(header.size(), first == null ? 0 : first.cells().size());
  }

  /** Returns the column of this name, in any letter case, or -1. */
  int column(String name) {
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < header.size(); i++) {
      if (fold(header.get(i)).equalsIgnoreCase(fold(name))) {
        found.add(i);
      }
    }
    if (found.size() > 1) {
      throw new BadInput(
          file.toString(),
          "several columns are called " + BadInput.quote(name) + "; rename all but one");
    }
    return found.isEmpty() ? -1 : found.get(0);
  }

  Path file() {
    return file;
  }

  /** Returns the first rows of data, up to 200, before {@link #forEachRow} takes them. */
  List<Row> sample() {
    return Stream.concat(Stream.ofNullable(first), ahead.stream()).toList();
  }

  /** Reads a cell that says whether something is on. */
  boolean isOn(Row row, int column) {
    return switch (row.cell(column).toLowerCase(Locale.ROOT)) {
      case "true", "on", "yes" -> true;
      case "false", "off", "no" -> false;
      default ->
          numbers.whole(row, column, "true or false, or else whether the source is on", 0, 1) == 1;
    };
  }

  CellNumbers numbers() {
    return numbers;
  }

  /** Hands over each data row in turn. */
  void forEachRow(Consumer<Row> action) {
    int width = header.size() > 1 ? header.size() : width();
    for (Row row = first; row != null; row = ahead.isEmpty() ? next() : ahead.poll()) {
      if (row.cells().size() > width) {
        throw new BadInput(
            where(row),
            row.cells().size()
                + " cells stand under "
                + width
                + " column(s); with decimal commas, separate cells by semicolons");
      }
      if (row.cells().size() > 1
          && !row.cell(0).isEmpty()
          && Character.isLetter(row.cell(0).charAt(0))
          && TOTAL.matcher(row.cell(0)).matches()) {
        throw new BadInput(
            where(row),
            BadInput.quote(row.cell(0)) + " looks like a summary, not data; remove the row");
      }
      action.accept(row);
    }
    numbers.requireOneDecimalMark();
  }

  /** Where a row may begin with any text, refuses a comment that has as many cells as one. */
  void requireNoRowAsComment() {
    Row comment = comments.get(header.size());
    if (comment != null && comment.line() > headerLine) {
      throw new BadInput(
          where(comment),
          BadInput.quote("#" + comment.cell(0))
              + " could begin a row or a comment; put the cell in double quotes, or a space after"
              + " the #");
    }
  }

  String where(Row row) {
    return file + ":" + row.line();
  }

  private @Nullable Row next() {
    while (records.hasNext()) {
      CsvRecord record = records.next();
      if (record.isComment() && record.getField(0).strip().equals("N/A")) {
        return new Row(record.getStartingLineNumber(), List.of("#N/A"), List.of("#N/A"));
      }
      if (record.isComment() && ERROR_VALUE.matcher(record.getField(0)).matches()) {
        throw new BadInput(
            file + ":" + record.getStartingLineNumber(),
            BadInput.quote("#" + record.getField(0))
                + " is a spreadsheet's error value; mend or remove the row");
      }
      if (record.isComment() && !record.getField(0).startsWith(" ")) {
        List<String> cut =
            List.of(
                record
                    .getField(0)
                    .replaceAll("\"[^\"]*\"", "")
                    .split(Pattern.quote(String.valueOf(separator)), -1));
        comments.put(cut.size(), new Row(record.getStartingLineNumber(), cut, cut));
      }
      List<String> cells = new ArrayList<>(record.isComment() ? List.of() : record.getFields());
      cells.replaceAll(CsvFile::trim);
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      if (!cells.isEmpty() && !cells.get(0).startsWith("```")) {
        return new Row(record.getStartingLineNumber(), cells, record.getFields());
      }
    }
    return null;
  }

  /**
   * Folds odd spaces and wide digits, and takes off the quotes that the parser leaves when a space
   * comes before them.
   */
  private static String trim(String cell) {
    return unquote(isAscii(cell) || OTHER_NUMBERS.matcher(cell).find() ? cell : fold(cell));
  }

  private static String unquote(String cell) {
    String text = cell.replace('\u001A', ' ').strip();
    boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
    return quoted ? text.substring(1, text.length() - 1).strip() : text;
  }

  private static String fold(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }
}
