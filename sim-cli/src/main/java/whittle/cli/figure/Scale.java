package whittle.cli.figure;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import whittle.cli.text.Texts;

/** Fits an axis to its data, and places round ticks on it. */
final class Scale {
  private static final double PADDING = 0.05;
  private static final int MOST_TICKS = 7;

  private final Axis axis;
  private final double low;
  private final double high;
  private final double from;
  private final double to;

  /** A tick; its label is SVG markup, and is empty for a minor one. */
  record Tick(double value, String label) {}

  /** Maps the values' range onto the pixels from one position to the other. */
  Scale(Axis axis, DoubleStream values, double from, double to) {
    this.axis = axis;
    this.from = from;
    this.to = to;
    DoubleSummaryStatistics range =
        values
            .filter(axis::canShow)
            .map(value -> axis.log() ? StrictMath.log10(value) : value)
            .summaryStatistics();
    double least = range.getCount() == 0 ? 0 : range.getMin();
    double most = range.getCount() == 0 ? 1 : range.getMax();
    double padding =
        most - least > 1e-9 * Math.abs(most)
            ? PADDING * (most - least)
            : Math.max(PADDING * Math.abs(most), 1e-3);
    // Half a decade always holds a labelled tick.
    padding = axis.log() ? Math.max(padding, (0.8 - (most - least)) / 2) : padding;
    this.low = least - padding;
    this.high = most + padding;
  }

  /** Returns the pixel position. What a logarithmic axis cannot show goes to its lower end. */
  double place(double value) {
    double scaled = !axis.canShow(value) ? low : axis.log() ? StrictMath.log10(value) : value;
    return from + (to - from) * (scaled - low) / (high - low);
  }

  List<Tick> ticks() {
    return axis.log() ? logTicks() : linearTicks();
  }

  private List<Tick> linearTicks() {
    double rough = (high - low) / MOST_TICKS;
    BigDecimal unit = BigDecimal.ONE.scaleByPowerOfTen((int) Math.floor(StrictMath.log10(rough)));
    double ratio = rough / unit.doubleValue();
    BigDecimal step =
        unit.multiply(BigDecimal.valueOf(ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10))
            .stripTrailingZeros();
    List<Tick> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(low / step.doubleValue());
        (double) i * step.doubleValue() <= high;
        i++) {
      BigDecimal value = step.multiply(BigDecimal.valueOf(i));
      ticks.add(new Tick(value.doubleValue(), value.toPlainString().replace('-', '\u2212')));
    }
    return ticks;
  }

  private List<Tick> logTicks() {
    int every = (int) Math.ceil((high - low) / (MOST_TICKS + 1));
    boolean narrow = high - low < 2.5;
    List<Tick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(low); power <= high; power++) {
      for (int digit = 1; digit <= (every == 1 ? 9 : 1); digit++) {
        double value = BigDecimal.valueOf(digit).scaleByPowerOfTen(power).doubleValue();
        String label = "";
        if (narrow && (digit == 1 || digit == 2 || digit == 5)) {
          label = Texts.number(value);
        } else if (!narrow && digit == 1 && power % every == 0) {
          label =
              "10<tspan dy=\"-5\" font-size=\"9\">"
                  + Integer.toString(power).replace('-', '\u2212')
                  + "</tspan>";
        }
        if (StrictMath.log10(value) >= low && StrictMath.log10(value) <= high) {
          ticks.add(new Tick(value, label));
        }
      }
    }
    return ticks;
  }
}
