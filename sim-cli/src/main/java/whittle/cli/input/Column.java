package whittle.cli.input;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import whittle.internal.limits.Limits;
import whittle.model.InputException;

/** A column of whole numbers in a CSV file, as FILE[:COLUMN] names it: by heading, or from 1. */
record Column(Path file, Optional<String> name) {
  private static final int MEGABYTES = 2_000;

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
    String what = "a slot's value in the column of " + content.what();
    return CsvFile.read(
        file,
        MEGABYTES,
        warnings,
        table -> {
          int index = name.map(given -> named(table, given)).orElseGet(() -> only(table, content));
          try {
            table.forEachRow(
                row -> each.accept(table.numbers().whole(row, index, what, 0, content.most())));
            return result.get();
          } catch (InputException refusal) {
            throw new BadInput(file.toString(), refusal.problem());
          }
        });
  }

  private int named(CsvFile table, String given) {
    int index = table.column(given);
    if (index < 0 && given.matches("[1-9]\\d{0,3}") && Integer.parseInt(given) <= table.width()) {
      return Integer.parseInt(given) - 1;
    }
    if (index < 0) {
      throw new BadInput(
          file.toString(), "no column " + BadInput.quote(given) + "; " + choices(table));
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
              + ", or add :1 if this is one");
    }
    if (table.width() > 1 && (likely.size() != 1 || frequencies)) {
      throw new BadInput(
          file.toString(),
          "it is not clear which column has the "
              + content.what()
              + " of each slot; add :COLUMN, and "
              + choices(table));
    }
    return table.width() == 1 ? 0 : likely.get(0);
  }

  private static String choices(CsvFile table) {
    String names =
        table.header().isEmpty()
            ? ""
            : " or a name from " + BadInput.quote(String.join(", ", table.header()));
    return "use a number from 1 to " + table.width() + names;
  }
}
