package whittle.cli.command;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.output.Measure;
import whittle.cli.output.Row;
import whittle.cli.output.SlotRows;
import whittle.cli.output.Tables;
import whittle.experiment.FluidResult;

/** Lays out and draws a fluid path's slots, in the long run or in an episode. */
final class FluidPoints {
  /** Smaller distances are rounding, and would only stretch the logarithmic axis. */
  private static final double LEAST_DISTANCE_DRAWN = 1e-13;

  private FluidPoints() {}

  static String table(List<FluidResult.Point> points, Measure measure) {
    return Tables.text(
        SlotRows.shown(points.size()).mapToObj(slot -> row(points.get(slot), measure)).toList());
  }

  /** Returns a view, since a path may have a million slots. */
  static List<Row> rows(List<FluidResult.Point> points) {
    return Tables.view(points.size(), slot -> row(points.get(slot), Measure.COST));
  }

  /** Draws the path beside a reference, which has a cost for each slot. */
  static Figure figure(
      String policy,
      List<FluidResult.Point> points,
      Measure measure,
      String reference,
      IntToDoubleFunction costs) {
    Chart cost =
        new Chart(
                "The " + measure.label() + " along the fluid path",
                Axis.SLOT,
                Axis.perUser(measure))
            .named("cost");
    Chart distance =
        new Chart(
                "Distance to the relaxed optimum",
                Axis.SLOT,
                Axis.log("L1 distance to the relaxed optimum"))
            .named("distance");
    for (FluidResult.Point point : points) {
      int slot = point.slot();
      cost.curve(policy).add(slot, measure.shown(point.cost()));
      distance
          .curve(policy)
          .add(slot, point.distance() < LEAST_DISTANCE_DRAWN ? Double.NaN : point.distance());
      double level = costs.applyAsDouble(slot);
      if (slot == 0
          || slot == points.size() - 1
          || level != costs.applyAsDouble(slot - 1)
          || level != costs.applyAsDouble(slot + 1)) {
        cost.reference(reference).add(slot, measure.shown(level));
      }
    }
    return new Figure(
        "fluid", "The fluid path", Stream.of(cost, distance).filter(Chart::hasPoints).toList());
  }

  private static Row row(FluidResult.Point point, Measure measure) {
    return new Row()
        .with("slot", point.slot())
        .with(measure.label(), measure.shown(point.cost()))
        .with("distance", point.distance());
  }
}
