package whittle.cli.output;

import java.util.function.UnaryOperator;
import whittle.cli.text.Texts;
import whittle.experiment.SimulationResult.Delays;
import whittle.experiment.SimulationResult.Percentile;

/** A class's delays as columns. */
public final class DelayColumns {
  private DelayColumns() {}

  public static Row figures(Delays delays, UnaryOperator<String> naming) {
    Row row = new Row().with(naming.apply("mean"), delays.mean());
    delays.percentiles().forEach(each -> row.with(naming.apply(name(each)), each.slots()));
    return row.with(naming.apply("max"), delays.max())
        .with(naming.apply("users"), delays.users())
        .with(naming.apply("packets"), delays.packets())
        .with(naming.apply("waiting"), delays.waiting())
        .with(naming.apply("oldest_waiting"), delays.oldestWaiting());
  }

  public static Row intervals(Delays delays, UnaryOperator<String> naming) {
    Row row = new Row();
    delays
        .percentiles()
        .forEach(
            each ->
                row.with(naming.apply(name(each) + "_low"), each.low())
                    .with(naming.apply(name(each) + "_high"), each.high()));
    return row;
  }

  /** Returns the percentiles for people, each with its interval unless that is the value itself. */
  public static Row percentiles(Delays delays) {
    Row row = new Row();
    delays.percentiles().forEach(each -> row.with(name(each), text(each)));
    return row;
  }

  public static String text(Percentile each) {
    return Texts.number(each.slots())
        + (each.low() == each.high() || Double.isNaN(each.slots())
            ? ""
            : " [" + end(each.low()) + ", " + end(each.high()) + "]");
  }

  private static String end(double slots) {
    return Double.isNaN(slots) ? "?" : Texts.number(slots);
  }

  private static String name(Percentile percentile) {
    return "p" + Texts.number(percentile.percent()).replace(".", "");
  }
}
