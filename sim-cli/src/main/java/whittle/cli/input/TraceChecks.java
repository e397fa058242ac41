package whittle.cli.input;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.cli.input.CsvFile.Row;

/**
 * Watches a trace for signs that a row is not a slot. What is surely misread is refused, and what
 * only may be gets a warning.
 */
final class TraceChecks {
  private static final Pattern SLOT_HEADING =
      Pattern.compile("(?i)(time[ _]?)?slot([ _]?(id|no\\.?|number|index))?|tti");

  /** Fewer values may well rise by chance. */
  private static final int FEWEST_RISES = 4;

  /** Sorted counts do not take so many values. */
  private static final int MANY_RISES = 200;

  private static final int MANY_EVEN_RISES = 1_000;

  /** Times that were noted by a clock may step unevenly by this share. */
  private static final double JITTER = 0.5;

  private final CsvFile table;
  private final int column;
  private final TraceAdvice advice;
  private final Consumer<String> warnings;

  /** The column that numbers or times the rows, or -1; and whether it is called a slot. */
  private int clock;

  private final boolean ofSlots;
  private @Nullable Row previous;
  private double previousTime;
  private double step = Double.NaN;
  private Optional<String> doubt = Optional.empty();

  private int previousValue = -1;
  private long rows;
  private long rises;
  private boolean falls;
  private boolean countsUp = true;

  TraceChecks(CsvFile table, int column, TraceAdvice advice, Consumer<String> warnings) {
    this.table = table;
    this.column = column;
    this.advice = advice;
    this.warnings = warnings;
    int slots =
        IntStream.range(0, table.header().size())
            .filter(i -> SLOT_HEADING.matcher(table.header().get(i)).matches())
            .findFirst()
            .orElse(-1);
    ofSlots = slots >= 0;
    clock =
        ofSlots
            ? slots
            : table.header().size() > 1 ? TraceAdvice.timeColumn(table) : risingFirstColumn();
    clock = clock == column ? -1 : clock;
  }

  private int risingFirstColumn() {
    double[] first = table.sample().stream().mapToDouble(row -> time(row.cell(0))).toArray();
    boolean rising =
        IntStream.range(1, first.length).allMatch(i -> first[i] >= first[i - 1])
            && Arrays.stream(first).distinct().count() > FEWEST_RISES;
    return rising ? 0 : -1;
  }

  void see(Row row, int value) {
    if (rows++ > 0) {
      falls |= value < previousValue;
      rises += value > previousValue ? 1 : 0;
      countsUp &= value == previousValue + 1;
    }
    previousValue = value;
    double time = clock < 0 ? Double.NaN : time(row.cell(clock));
    if (Double.isNaN(time)) {
      clock = -1;
    } else if (previous != null) {
      judge(previous, row, time - previousTime);
    }
    previous = row;
    previousTime = time;
  }

  private void judge(Row earlier, Row row, double gap) {
    step = Double.isNaN(step) && gap != 0 ? gap : step;
    boolean restarts = gap * step < 0;
    boolean uneven =
        gap == 0 || (!restarts && Math.abs(gap / step - 1) > (ofSlots ? 1e-6 : JITTER));
    if (!uneven && (doubt.isPresent() || !(restarts || (ofSlots && Math.abs(gap) > 1)))) {
      return;
    }
    if (!ofSlots && doubt.isPresent()) {
      return;
    }
    String move = " from " + earlier.cell(clock) + " to " + row.cell(clock);
    String problem =
        (ofSlots ? "the slot column " : "the column of times ")
            + (gap == 0
                ? "repeats " + row.cell(clock)
                : restarts
                    ? "starts again," + move
                    : (ofSlots ? "skips" : "skips or steps unevenly,") + move)
            + ", but each row is read as the next slot"
            + (gap == 0
                ? advice.ifRepeated(clock, earlier, row)
                : restarts
                    ? ""
                    : advice.bySlots(clock, ofSlots ? 1 : Math.min(Math.abs(gap), Math.abs(step))));
    if (ofSlots && uneven) {
      throw new BadInput(table.where(row), problem);
    }
    doubt = Optional.of(table.where(row) + ": " + problem);
  }

  /** Judges the whole column. */
  void finish() {
    doubt.ifPresent(warnings);
    advice.aboutTheUnit().ifPresent(text -> warnings.accept(table.file() + ": " + text));
    if (falls || rises < FEWEST_RISES) {
      return;
    }
    String problem = "the column never falls, so it looks like times or a running total";
    boolean named = column < table.header().size() && column != TraceAdvice.timeColumn(table);
    boolean surely =
        countsUp
            ? rises > MANY_EVEN_RISES
            : rises > MANY_RISES || (2 * rises > rows && table.width() == 1);
    if (surely && !named) {
      throw new BadInput(
          table.file().toString(),
          problem + "; if it does hold each slot's value, head it \"packets\"" + advice.ifTimes());
    }
    warnings.accept(table.file() + ": " + problem + advice.ifTimes());
  }

  private static double time(String cell) {
    try {
      return cell.isEmpty() || !Character.isDigit(cell.charAt(cell.length() - 1))
          ? Double.NaN
          : NumberInput.parseDouble(cell.replace(',', '.'), true);
    } catch (NumberFormatException aDate) {
      return Double.NaN;
    }
  }
}
