package whittle.cli.input;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import whittle.internal.limits.Limits;
import whittle.model.InputException;

/** A column of whole numbers in a CSV file, as FILE[:COLUMN] names it: by heading, or from 1. */
record Column(Path file, Optional<String> name) {
  private static final int MEGABYTES = 2_000;

  /** A lone row of so many cells is a trace that was saved on its side. */
  private static final int FEWEST_IN_A_ROW = 3;

  /**
   * What a column holds.
   *
   * @param headings the names under which it is found without being told
   */
  record Content(String what, List<String> headings, int most) {
    // "count" is no such name: it is as likely to head a table of frequencies.
    static final Content PACKETS =
        new Content("packets", List.of("packets", "arrivals"), Limits.PACKETS_PER_SLOT);
    static final Content RATES = new Content("rates", List.of("rate", "rates"), Limits.RATE);

    /** The names under which a column of either kind is found. */
    static final List<String> HEADINGS =
        Stream.concat(PACKETS.headings.stream(), RATES.headings.stream()).toList();
  }

  /** A colon may belong to the file's name, its drive or the heading, so what exists decides. */
  static Column parse(Value spec) {
    String text = spec.text();
    int start = text.matches("[A-Za-z]:[\\\\/].*") ? 2 : 0;
    int cut = text.length();
    while (text.lastIndexOf(':', cut - 1) >= start && !exists(spec.with(text.substring(0, cut)))) {
      cut = text.lastIndexOf(':', cut - 1);
    }
    return new Column(
        spec.with(text.substring(0, cut)).path(),
        cut == text.length() ? Optional.empty() : Optional.of(text.substring(cut + 1).strip()));
  }

  private static boolean exists(Value file) {
    try {
      return Files.exists(file.path());
    } catch (BadInput notAFileName) {
      return false;
    }
  }

  /** Streams the values, and blames the file for what the library then refuses. */
  <T> T read(Content content, Consumer<String> warnings, IntConsumer each, Supplier<T> result) {
    return open(
        warnings,
        table -> {
          boolean onItsSide = isOnItsSide(table);
          int index = onItsSide ? 0 : index(table, content);
          TraceAdvice advice = new TraceAdvice(table, index, content);
          TraceChecks checks = new TraceChecks(table, index, advice, warnings);
          String what = "a slot's value in the column of " + content.what();
          forEachValue(
              table,
              index,
              (row, column) -> {
                try {
                  int value = table.numbers().whole(row, column, what, 0, content.most());
                  checks.see(row, value);
                  each.accept(value);
                } catch (InputException refusal) {
                  throw advice.about(
                      new BadInput(file.toString(), refusal.problem()), row.cell(column));
                } catch (BadInput refusal) {
                  throw advice.about(refusal, row.cell(column));
                }
              });
          checks.finish();
          try {
            return result.get();
          } catch (InputException refusal) {
            throw new BadInput(file.toString(), refusal.problem());
          }
        });
  }

  /** Opens the file, with spaces taken as this column's name requires. */
  <T> T open(Consumer<String> warnings, Function<CsvFile, T> reading) {
    return CsvFile.read(file, MEGABYTES, warnings, this::settle, reading);
  }

  /** Decides whether rows such as 1 100 are one number or two. */
  private Layout settle(Layout spaced) {
    String heading = spaced.heading();
    String given = name.orElse("1");
    if (!heading.isEmpty()
        && (given.equalsIgnoreCase(heading)
            || (given.equals("1")
                && heading.matches("(?i)" + String.join("|", Content.HEADINGS))))) {
      return Layout.ONE_COLUMN;
    }
    if (given.equals("1")) {
      throw new BadInput(
          file.toString(),
          "its rows may be two columns, or numbers whose thousands are set apart by a space; name"
              + " the column, as in FILE:2 or --column 2, or remove the spaces");
    }
    return spaced;
  }

  /** Returns whether the file is one row of slots, or refuses a column of such a file. */
  boolean isOnItsSide(CsvFile table) {
    boolean oneRow =
        table.header().size() <= 1
            && table.sample().size() == 1
            && table.width() >= FEWEST_IN_A_ROW;
    if (oneRow && name.isPresent()) {
      throw new BadInput(
          file.toString(),
          "it has only one row, so a column is one slot; name no column, and each cell is a slot");
    }
    return oneRow;
  }

  /** Hands over each slot's row and column. */
  void forEachValue(CsvFile table, int index, ObjIntConsumer<CsvFile.Row> action) {
    int cells = isOnItsSide(table) ? table.width() : 1;
    table.forEachRow(
        row -> {
          for (int cell = 0; cell < cells; cell++) {
            action.accept(row, index + cell);
          }
        });
  }

  /** Returns the column that is named, or else the only likely one. */
  private int index(CsvFile table, Content content) {
    return name.map(given -> named(table, given)).orElseGet(() -> only(table, content));
  }

  /** Returns a column by its heading, or by its number from 1. */
  static int named(CsvFile table, String given) {
    int index = table.column(given);
    if (index < 0 && given.matches("[1-9]\\d{0,4}") && Integer.parseInt(given) <= table.width()) {
      return Integer.parseInt(given) - 1;
    }
    if (index < 0) {
      throw new BadInput(
          table.file().toString(), "no column " + BadInput.quote(given) + "; " + choices(table));
    }
    return index;
  }

  private int only(CsvFile table, Content content) {
    List<Integer> likely =
        content.headings().stream().map(table::column).filter(index -> index >= 0).toList();
    boolean frequencies =
        Stream.of("count", "frequency", "slots", "probability")
            .anyMatch(each -> table.column(each) >= 0);
    if (table.width() == 1
        && Stream.of("slot", "time", "timestamp", "index")
            .anyMatch(each -> table.column(each) >= 0)) {
      throw new BadInput(
          file.toString(),
          "its only column is "
              + BadInput.quote(table.header().get(0))
              + "; give a column of "
              + content.what()
              + ", or add :1 if this is one"
              + new TraceAdvice(table, 0, content).ifTimes());
    }
    if (table.width() > 1 && (likely.size() != 1 || frequencies)) {
      throw new BadInput(
          file.toString(),
          "it is not clear which column has the "
              + content.what()
              + " of each slot; add :COLUMN, and "
              + choices(table)
              + TraceAdvice.ifPackets(table, content));
    }
    return table.width() == 1 ? 0 : likely.get(0);
  }

  static String choices(CsvFile table) {
    String names =
        table.header().isEmpty()
            ? ""
            : " or a name from " + BadInput.quote(String.join(", ", table.header()));
    return "use a number from 1 to " + table.width() + names;
  }
}
