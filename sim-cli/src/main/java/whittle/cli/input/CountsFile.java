package whittle.cli.input;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import whittle.internal.model.Limits;
import whittle.model.ArrivalLaw;

/** Streams a CSV column of packets per slot into its empirical law. */
final class CountsFile {
  private static final int MEGABYTES = 2_000;

  private long[] slotsByPackets = new long[1];

  private CountsFile() {}

  /** The column is a name or a number from 1. It may be left out if there is no doubt. */
  static ArrivalLaw read(Path file, Optional<String> column, Consumer<String> warnings) {
    CountsFile counts = new CountsFile();
    return CsvFile.read(
        file,
        MEGABYTES,
        warnings,
        table -> {
          int index =
              column.map(name -> named(file, table, name)).orElseGet(() -> only(file, table));
          table.forEachRow(
              row ->
                  counts.add(
                      table
                          .numbers()
                          .whole(row, index, "the packets in a slot", 0, Limits.PACKETS_PER_SLOT)));
          return counts.law(file);
        });
  }

  private void add(int packets) {
    if (packets >= slotsByPackets.length) {
      slotsByPackets =
          Arrays.copyOf(slotsByPackets, Math.min(2 * packets, Limits.PACKETS_PER_SLOT) + 1);
    }
    slotsByPackets[packets]++;
  }

  private ArrivalLaw law(Path file) {
    double slots = (double) Arrays.stream(slotsByPackets).sum();
    int length = slotsByPackets.length;
    while (slotsByPackets[length - 1] == 0) {
      length--;
    }
    if (length == 1) {
      throw new BadInput(file.toString(), "every count is 0; some slots must have packets");
    }
    return ArrivalLaw.pmf(
        Arrays.stream(slotsByPackets, 0, length)
            .mapToDouble(count -> (double) count / slots)
            .toArray());
  }

  private static int named(Path file, CsvFile table, String name) {
    int index = table.column(name);
    if (index < 0 && name.matches("[1-9]\\d{0,3}") && Integer.parseInt(name) <= table.width()) {
      return Integer.parseInt(name) - 1;
    }
    if (index < 0) {
      throw new BadInput(
          file.toString(), "no column " + BadInput.quote(name) + "; " + choices(table));
    }
    return index;
  }

  private static int only(Path file, CsvFile table) {
    // "count" is not among these: it is as likely to head a table of frequencies.
    List<Integer> likely =
        Stream.of("packets", "arrivals").map(table::column).filter(index -> index >= 0).toList();
    boolean frequencies =
        Stream.of("count", "frequency", "slots", "probability")
            .anyMatch(name -> table.column(name) >= 0);
    if (table.width() == 1
        && Stream.of("slot", "time", "timestamp", "index")
            .anyMatch(name -> table.column(name) >= 0)) {
      throw new BadInput(
          file.toString(),
          "its only column is "
              + BadInput.quote(table.header().get(0))
              + "; give a column of packets, or add :1 if this is one");
    }
    if (table.width() > 1 && (likely.size() != 1 || frequencies)) {
      throw new BadInput(
          file.toString(),
          "it is not clear which column has the packets of each slot; add :COLUMN, and "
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
