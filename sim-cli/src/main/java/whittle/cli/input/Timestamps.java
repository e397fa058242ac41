package whittle.cli.input;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import whittle.cli.input.CsvFile.Row;

/**
 * Reads a column of times, as numbers or as dates, and gives each as nanoseconds since the first.
 */
final class Timestamps {
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  /**
   * A date with the year first, with it last, or with the month in words; a time of day; or both.
   */
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)(?:(?<y>\\d{4})[-/.](?<m>\\d\\d?)[-/.](?<d>\\d\\d?)"
              + "|(?<a>\\d\\d?)(?<mark>[-/.])(?<b>\\d\\d?)\\k<mark>(?<year>\\d{4})"
              + "|(?<name>[a-z]{3})[a-z]* +(?<day>\\d\\d?),? (?<yr>\\d{4}))?"
              + "(?:(?:^|[T_ ]+|, )(?<h>\\d\\d?)(?::|(?<!^\\d|^\\d\\d)[.-])(?<min>\\d\\d)"
              + "(?:[:.-](?<s>\\d\\d)(?:[.,](?<f>\\d{1,9})\\d*)?)?"
              + " ?(?<half>[AP]M)? ?(?:(?<zone>[-+]\\d\\d(?::?\\d\\d)?)|[a-z]{1,5})?)?");

  private static final int NANO_DIGITS = 9;
  private static final BigDecimal LONGEST = BigDecimal.valueOf(Long.MAX_VALUE / 4);

  private final CsvFile table;
  private final int column;
  private final int unitDigits;
  private @Nullable BigDecimal firstNumber;

  /** The first date if days come before months, and if they do not; null where it cannot be. */
  private final @Nullable Instant[] firstDates = new Instant[2];

  private boolean dated;

  /** Takes the unit of numbers as so many powers of ten above a nanosecond. */
  Timestamps(CsvFile table, int column, int unitDigits) {
    this.table = table;
    this.column = column;
    this.unitDigits = unitDigits;
  }

  static boolean isDate(String cell) {
    return !cell.isEmpty() && DATE.matcher(cell).matches();
  }

  long nanos(Row row) {
    if (dated || (firstNumber == null && isDate(row.cell(column)))) {
      return sinceFirstDate(row);
    }
    BigDecimal time =
        table.numbers().decimal(row, column, "a time, as a number or like 2024-03-01 12:00:00.5");
    firstNumber = firstNumber == null ? time : firstNumber;
    BigDecimal nanos = time.subtract(firstNumber).scaleByPowerOfTen(unitDigits);
    if (nanos.abs().compareTo(LONGEST) > 0) {
      throw refuse(row, "is over 70 years from the first row; check --time-unit");
    }
    // Rounded, since a program may have written 0.3 as 0.29999999999999999.
    return nanos.setScale(0, RoundingMode.HALF_UP).longValue();
  }

  private long sinceFirstDate(Row row) {
    Matcher date = DATE.matcher(row.cell(column));
    Set<Duration> readings = new HashSet<>();
    boolean matches = !row.cell(column).isEmpty() && date.matches();
    for (int order = 0; matches && order < (date.group("a") == null ? 1 : 2); order++) {
      Optional<Instant> instant = instant(date, order == 0);
      firstDates[order] = instant.isEmpty() ? null : dated ? firstDates[order] : instant.get();
      Instant first = firstDates[order];
      if (first != null) {
        readings.add(Duration.between(first, instant.orElseThrow()));
      }
    }
    dated = true;
    if (readings.size() != 1) {
      throw refuse(
          row,
          readings.isEmpty()
              ? "is not a date; write it like 2024-03-01 12:00:00.5"
              : "is ambiguous: its day or its month may come first; write dates like 2024-03-01");
    }
    Duration since = readings.iterator().next();
    if (since.abs().compareTo(Duration.ofNanos(LONGEST.longValue())) > 0) {
      throw refuse(row, "is over 70 years from the first row");
    }
    return since.toNanos();
  }

  private static Optional<Instant> instant(Matcher date, boolean dayFirst) {
    ToIntFunction<String> field =
        name -> date.group(name) == null ? 0 : Integer.parseInt(date.group(name));
    try {
      LocalDate day = LocalDate.EPOCH;
      if (date.group("y") != null) {
        day = LocalDate.of(field.applyAsInt("y"), field.applyAsInt("m"), field.applyAsInt("d"));
      } else if (date.group("a") != null) {
        if (!dayFirst && date.group("mark").equals(".")) {
          return Optional.empty();
        }
        day =
            LocalDate.of(
                field.applyAsInt("year"),
                field.applyAsInt(dayFirst ? "b" : "a"),
                field.applyAsInt(dayFirst ? "a" : "b"));
      } else if (date.group("name") != null) {
        int month = MONTHS.indexOf(date.group("name").toLowerCase(Locale.ROOT)) + 1;
        day = LocalDate.of(field.applyAsInt("yr"), month, field.applyAsInt("day"));
      }
      String half = date.group("half");
      int hour =
          half == null
              ? field.applyAsInt("h")
              : field.applyAsInt("h") % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
      String fraction = date.group("f") == null ? "0" : date.group("f");
      return Optional.of(
          day.atTime(
                  hour,
                  field.applyAsInt("min"),
                  field.applyAsInt("s"),
                  Integer.parseInt(fraction + "0".repeat(NANO_DIGITS - fraction.length())))
              .toInstant(
                  date.group("zone") == null ? ZoneOffset.UTC : ZoneOffset.of(date.group("zone"))));
    } catch (DateTimeException noSuchDate) {
      return Optional.empty();
    }
  }

  private BadInput refuse(Row row, String problem) {
    return table.numbers().refuse(row, column, problem);
  }
}
