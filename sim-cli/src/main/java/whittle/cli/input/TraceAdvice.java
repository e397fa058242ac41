package whittle.cli.input;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.cli.input.CsvFile.Row;
import whittle.cli.text.Texts;
import whittle.internal.limits.Limits;

/** Words the {@code whittle trace} command that would turn a refused file into one that is read. */
final class TraceAdvice {
  private static final Pattern TIME_HEADING =
      Pattern.compile(
          "(?i)(.*[ _.])?(time|timestamp|date|datetime|seconds?|secs?|ms|t|ts)([ _(\\[].*)?");
  private static final Pattern SAFE_IN_A_SHELL = Pattern.compile("[\\w./:=@%+,-]+");
  private static final Pattern NOT_PACKETS = Pattern.compile("(?i)bit|bps|b/s|byte");
  private static final int FEWEST_RISES = 3;

  private final CsvFile table;
  private final int column;
  private final Column.Content content;
  private final List<Row> sample;

  TraceAdvice(CsvFile table, int column, Column.Content content) {
    this.table = table;
    this.column = column;
    this.content = content;
    this.sample = table.sample();
  }

  /** Returns the column whose heading says that it holds times, or -1. */
  static int timeColumn(CsvFile table) {
    return IntStream.range(0, table.header().size())
        .filter(i -> TIME_HEADING.matcher(table.header().get(i)).matches())
        .findFirst()
        .orElse(-1);
  }

  /** Returns the advice for a file that may list single packets, or nothing. */
  static String ifPackets(CsvFile table, Column.Content content) {
    int times = timeColumn(table);
    return times < 0 ? "" : new TraceAdvice(table, times, content).ifTimes();
  }

  /** Adds the command to the refusal of a cell, if there is one that would read it. */
  BadInput about(BadInput refusal, String cell) {
    if (String.valueOf(refusal.getMessage()).contains("whittle trace")) {
      return refusal;
    }
    boolean missing = CellNumbers.isMissing(cell);
    Optional<BigDecimal> number = number(cell);
    if (Timestamps.isDate(cell) || (number.isPresent() && neverFalls())) {
      return refusal.with((number.isPresent() ? ". The column never falls" : "") + ifTimes());
    }
    if (!missing && number.filter(value -> value.signum() >= 0).isEmpty()) {
      return refusal;
    }
    return refusal.with(inUnit(number.orElse(BigDecimal.ZERO), missing));
  }

  private String inUnit(BigDecimal refused, boolean missing) {
    List<String> flags = new ArrayList<>();
    Optional<String> unit = unit(refused);
    unit.ifPresent(name -> flags.addAll(List.of("--unit", name)));
    unit.filter(name -> name.endsWith("/s"))
        .ifPresent(rate -> flags.addAll(List.of("--slot", "1ms")));
    return unit.map(name -> ". If its values are " + name + ", run: ")
            .orElse(". To make it whole numbers, run: ")
        + ofValues(flags, missing);
  }

  /** Returns a warning if the heading says that the values are not packets. */
  Optional<String> aboutTheUnit() {
    return Optional.of(heading(column))
        .filter(heading -> NOT_PACKETS.matcher(heading).find())
        .map(
            heading ->
                BadInput.quote(heading)
                    + " is read as packets per slot"
                    + inUnit(BigDecimal.ZERO, false));
  }

  /** Returns the advice for a column of packets' times. */
  String ifTimes() {
    List<BigDecimal> times = numbers();
    String heading = heading(column).toLowerCase(Locale.ROOT);
    double first = times.isEmpty() ? 0 : times.get(0).doubleValue();
    boolean whole = !times.isEmpty() && times.stream().allMatch(Numbers::isWhole);
    // Since 1970, some 1e9 seconds have passed.
    boolean seconds =
        !whole || heading.matches(".*(sec|\\(s\\)|_s).*") || (first > 1e9 && first < 1e10);
    String unit = first > 1e14 ? "us" : first > 1e11 || !seconds ? "ms" : "s";
    boolean dates = Timestamps.isDate(sample.get(0).cell(column));
    return ". If each row is a packet's time, run: "
        + command(
            dates
                ? List.of("--time", name(column), "--slot", "1s")
                : List.of(
                    "--time",
                    name(column),
                    "--time-unit",
                    unit,
                    "--slot",
                    whole && unit.equals("s") ? "1s" : "1ms"));
  }

  /** Returns the advice for two rows of one slot: to keep one user's rows, or else to add them. */
  String ifRepeated(int slots, Row earlier, Row row) {
    return IntStream.range(0, table.width())
        .filter(
            other ->
                other != slots && other != column && !earlier.cell(other).equals(row.cell(other)))
        .filter(
            other ->
                sample.stream().filter(each -> each.cell(other).equals(earlier.cell(other))).count()
                    > 1)
        .mapToObj(
            other ->
                ". To keep one user's rows, run: "
                    + ofValues(List.of("--where", name(other) + "=" + earlier.cell(other)), false))
        .findFirst()
        .orElseGet(() -> bySlots(slots, 1));
  }

  /** Returns the advice to put the rows in slots by a column that rises by this step. */
  String bySlots(int slots, double step) {
    List<String> flags =
        new ArrayList<>(List.of("--time", name(slots), "--slot", Texts.number(step) + "s"));
    unit(BigDecimal.ZERO).ifPresent(name -> flags.addAll(List.of("--unit", name)));
    return ". To add up each slot's rows, with 0 where it has none, run: " + ofValues(flags, false);
  }

  private String ofValues(List<String> flags, boolean missing) {
    List<String> all = new ArrayList<>();
    if (sample.size() > 1 || table.header().size() > 1) {
      all.addAll(List.of("--column", name(column)));
    }
    all.addAll(flags);
    if (missing || sample.stream().anyMatch(row -> CellNumbers.isMissing(row.cell(column)))) {
      all.addAll(List.of("--missing", content.equals(Column.Content.RATES) ? "previous" : "zero"));
    }
    return command(all);
  }

  private String command(List<String> flags) {
    String file = table.file().toString();
    return Stream.of(
            List.of("whittle", "trace", file.startsWith("-") ? "./" + file : file),
            flags,
            content.equals(Column.Content.RATES)
                ? List.of("--levels", "" + Limits.FADING_RATES)
                : List.<String>of(),
            List.of("--out", file.endsWith("clean.csv") ? "slots.csv" : "clean.csv"))
        .flatMap(List::stream)
        .map(
            word ->
                SAFE_IN_A_SHELL.matcher(word).matches()
                    ? word
                    : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  /** Guesses from the heading, and else from the size of the values. */
  private Optional<String> unit(BigDecimal refused) {
    String heading = heading(column).toLowerCase(Locale.ROOT);
    double largest = numbers().stream().reduce(refused, BigDecimal::max).doubleValue();
    if (heading.matches(".*(mbit|mbps|mb/s).*")) {
      return Optional.of("Mbit/s");
    }
    if (heading.matches(".*(kbit|kbps|kb/s).*")) {
      return Optional.of("kbit/s");
    }
    if (heading.matches(".*(byte|length|size).*")) {
      return Optional.of("bytes");
    }
    return largest <= content.most() && !NOT_PACKETS.matcher(heading).find()
        ? Optional.empty()
        : Optional.of(largest > 5e6 ? "bit/s" : "kbit/s");
  }

  private boolean neverFalls() {
    List<BigDecimal> values = numbers();
    return values.size() == sample.size()
        && values.stream().distinct().count() > FEWEST_RISES
        && IntStream.range(1, values.size())
            .allMatch(i -> values.get(i).compareTo(values.get(i - 1)) >= 0);
  }

  private List<BigDecimal> numbers() {
    return sample.stream().flatMap(row -> number(row.cell(column)).stream()).toList();
  }

  private static Optional<BigDecimal> number(String cell) {
    return Numbers.decimal(cell.replace(',', '.'));
  }

  private String heading(int index) {
    return index < table.header().size() ? table.header().get(index) : "";
  }

  private String name(int index) {
    String heading = heading(index);
    return heading.matches("\\p{Alpha}[\\w. ]*")
            && table.header().stream().filter(heading::equalsIgnoreCase).count() == 1
        ? heading
        : String.valueOf(index + 1);
  }
}
