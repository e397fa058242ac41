package whittle.cli.input;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import whittle.cli.input.CsvFile.Row;
import whittle.internal.guard.Require;
import whittle.model.InputException;

/** A recording, and the flags that say how its rows become packets per slot. */
public final class Recording {
  private static final Pattern LENGTH =
      Pattern.compile("(.*\\d\\.?) ?(ns|us|\u00B5s|\u03BCs|ms|s|min)");
  private static final Map<String, Long> NANOS =
      Map.of(
          "ns",
          1L,
          "us",
          1_000L,
          "\u00B5s",
          1_000L,
          "\u03BCs",
          1_000L,
          "ms",
          1_000_000L,
          "s",
          1_000_000_000L,
          "min",
          60_000_000_000L);
  private static final Map<String, Double> BITS_PER_SECOND =
      Map.of("bit/s", 1.0, "kbit/s", 1e3, "mbit/s", 1e6);
  private static final long LONGEST_SLOT_NANOS = 1_000_000_000_000_000L;

  private final Settings settings;
  private final Column source;
  private final Optional<Value> time;
  private final int timeDigits;
  private final long slotNanos;
  private final boolean isRate;
  private final double packetsPerValue;
  private final Optional<Missing> missing;
  private double previous = Double.NaN;

  private enum TimeUnit {
    US,
    MS,
    S
  }

  private enum Missing {
    SKIP,
    ZERO,
    PREVIOUS
  }

  /** Checks the flags, and reads nothing yet. */
  public Recording(Settings settings) {
    this.settings = settings;
    source =
        new Column(
            settings.require(Key.RECORDING).path(), settings.find(Key.COLUMN).map(Value::text));
    time = settings.find(Key.TIME);
    timeDigits =
        switch (settings.get(Key.TIME_UNIT, "s").choice(TimeUnit.class)) {
          case US -> 3;
          case MS -> 6;
          case S -> 9;
        };
    missing = settings.find(Key.MISSING).map(value -> value.choice(Missing.class));
    Value unit = settings.get(Key.UNIT, "packets");
    String unitName = unit.text().toLowerCase(Locale.ROOT);
    isRate = BITS_PER_SECOND.containsKey(unitName);
    if (!isRate && !unitName.equals("packets") && !unitName.equals("bytes")) {
      throw unit.refuse("use one of packets, bytes, bit/s, kbit/s, Mbit/s");
    }
    if (time.isPresent() && source.name().isEmpty() && !unitName.equals("packets")) {
      throw unit.refuse("without --column each row is one packet; name the column of these values");
    }
    if (time.isEmpty() && settings.find(Key.TIME_UNIT).isPresent()) {
      throw settings
          .require(Key.TIME_UNIT)
          .refuse("it needs --time, which names the column of times");
    }
    slotNanos =
        settings.find(Key.SLOT).isPresent() || time.isPresent() || isRate
            ? nanos(settings.require(Key.SLOT))
            : 1;
    if (time.isEmpty() && !isRate && settings.find(Key.SLOT).isPresent()) {
      settings.warnings().accept("--slot is not used: without --time, a row is a slot.");
    }
    double packet =
        (double)
            Require.within(
                "packet", settings.get(Key.PACKET, "1500").whole(), 1, Integer.MAX_VALUE);
    packetsPerValue =
        isRate
            ? BITS_PER_SECOND.getOrDefault(unitName, 1.0)
                * ((double) slotNanos / 1e9)
                / Byte.SIZE
                / packet
            : unitName.equals("bytes") ? 1 / packet : 1;
  }

  public Path file() {
    return source.file();
  }

  private static long nanos(Value slot) {
    Matcher length = LENGTH.matcher(slot.text().toLowerCase(Locale.ROOT));
    return (length.matches() ? Numbers.decimal(length.group(1)) : Optional.<BigDecimal>empty())
        .map(number -> number.multiply(BigDecimal.valueOf(NANOS.getOrDefault(length.group(2), 0L))))
        .filter(
            nanos ->
                nanos.compareTo(BigDecimal.ONE) >= 0
                    && nanos.compareTo(BigDecimal.valueOf(LONGEST_SLOT_NANOS)) <= 0)
        .orElseThrow(() -> slot.refuse("use a length with its unit, such as 1ms, 500us or 0.1s"))
        .setScale(0, RoundingMode.HALF_UP)
        .longValue();
  }

  /** Streams the slots. */
  public void read(Slots.Sink sink) {
    source.open(settings.warnings(), table -> read(table, sink));
  }

  private long read(CsvFile table, Slots.Sink sink) {
    Predicate<Row> kept = filter(table);
    int times = time.map(name -> Column.named(table, name.text())).orElse(-1);
    boolean packets = times >= 0 && source.name().isEmpty();
    int values = packets || (times < 0 && source.isOnItsSide(table)) ? 0 : values(table);
    Timestamps clock = new Timestamps(table, times, timeDigits);
    Slots slots = new Slots(times < 0 ? 1 : slotNanos, isRate, sink);
    Row example = table.sample().get(0);
    ObjIntConsumer<Row> take =
        (row, column) -> {
          boolean untimed =
              times >= 0
                  && missing.equals(Optional.of(Missing.SKIP))
                  && CellNumbers.isMissing(row.cell(times));
          double value =
              !kept.test(row) || untimed ? Double.NaN : packets ? 1 : value(table, row, column);
          try {
            if (!Double.isNaN(value)) {
              slots.add(times < 0 ? slots.rows() : clock.nanos(row), value);
            }
          } catch (InputException refusal) {
            throw new BadInput(table.where(row), refusal.problem());
          }
        };
    if (times < 0) {
      source.forEachValue(table, values, take);
    } else {
      table.forEachRow(row -> take.accept(row, values));
    }
    table.numbers().requireSurePoints();
    if (slots.rows() == 0) {
      throw new BadInput(
          file().toString(),
          "no row with a value is left; its first is "
              + BadInput.quote(String.join(",", example.cells())));
    }
    try {
      slots.finish().ifPresent(doubt -> settings.warnings().accept(file() + ": " + doubt));
    } catch (InputException refusal) {
      throw new BadInput(file().toString(), refusal.problem());
    }
    return slots.rows();
  }

  private int values(CsvFile table) {
    if (source.name().isPresent() || table.width() == 1) {
      return Column.named(table, source.name().orElse("1"));
    }
    int[] likely =
        Column.Content.HEADINGS.stream()
            .mapToInt(table::column)
            .filter(index -> index >= 0)
            .toArray();
    if (likely.length != 1) {
      throw new BadInput(
          file().toString(),
          "it is not clear which column has the values; add --column, or --time if each row is a"
              + " packet, and "
              + Column.choices(table));
    }
    return likely[0];
  }

  /** Returns a cell in packets, or NaN if its row is to be skipped. */
  private double value(CsvFile table, Row row, int column) {
    if (CellNumbers.isMissing(row.cell(column))) {
      return switch (missing.orElseThrow(
          () ->
              table
                  .numbers()
                  .refuse(
                      row, column, "is a missing value; add --missing skip, zero or previous"))) {
        case SKIP -> Double.NaN;
        case ZERO -> 0;
        case PREVIOUS -> previous;
      };
    }
    BigDecimal value = table.numbers().decimal(row, column, "an amount or a rate");
    if (value.signum() < 0) {
      throw table.numbers().refuse(row, column, "is below 0; give an amount or a rate");
    }
    previous = value.doubleValue() * packetsPerValue;
    return previous;
  }

  /** A row is kept if each named column has one of the values that were given for it. */
  private Predicate<Row> filter(CsvFile table) {
    Map<Integer, Set<String>> wanted = new HashMap<>();
    for (Value where :
        settings.find(Key.WHERE).stream()
            .flatMap(all -> all.parts().stream().map(all::with))
            .toList()) {
      String[] sides = where.text().split("==?", 2);
      if (sides.length < 2) {
        throw where.refuse("use NAME=VALUE, such as ue=1");
      }
      wanted
          .computeIfAbsent(Column.named(table, sides[0].strip()), column -> new HashSet<>())
          .add(plain(sides[1].strip()));
    }
    return wanted.entrySet().stream()
        .<Predicate<Row>>map(
            each -> row -> each.getValue().contains(plain(row.cell(each.getKey()))))
        .reduce(row -> true, Predicate::and);
  }

  /** A column of whole numbers may have been saved as 1.0. */
  private static String plain(String cell) {
    return (cell.endsWith(".0") || cell.endsWith(",0")
            ? cell.substring(0, cell.length() - 2)
            : cell)
        .toLowerCase(Locale.ROOT);
  }
}
