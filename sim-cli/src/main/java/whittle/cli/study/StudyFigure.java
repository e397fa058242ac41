package whittle.cli.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.output.Measure;
import whittle.cli.text.Texts;
import whittle.stats.Estimate;

/**
 * Draws a study against its longest list of numbers or of loads, with charts for each value of the
 * rest.
 */
final class StudyFigure {
  static final int MOST_ROWS = 12;

  /** Delay is drawn for so many classes. */
  private static final int MOST_CLASSES = 4;

  private static final List<String> NUMERIC =
      List.of("arrivals", "bursts", "users", "alpha", "buffer");
  private static final List<String> SERIES = List.of("policy", "ties", "start");

  private final Grid grid;
  private final String across;
  private final boolean byLoad;
  private final Axis x;

  private StudyFigure(Grid grid) {
    this.grid = grid;
    across = NUMERIC.stream().max(Comparator.comparingInt(grid::length)).orElseThrow();
    byLoad = Grid.TRAFFIC.contains(across);
    x =
        byLoad
            ? Axis.linear("load: packets per user and slot")
            : across.equals("users") ? Axis.USERS : Axis.linear(across);
  }

  /** Returns the figure, unless no number varies. */
  static Optional<Figure> of(Grid grid, List<ReportedPoint> results) {
    StudyFigure figure = new StudyFigure(grid);
    if (grid.length(figure.across) < 2) {
      return Optional.empty();
    }
    List<String> others =
        grid.axes().stream()
            .filter(axis -> !axis.equals(figure.across) && !SERIES.contains(axis))
            .toList();
    Map<String, List<ReportedPoint>> rows =
        results.stream()
            .sorted(Comparator.comparingDouble(figure::place))
            .collect(
                Collectors.groupingBy(
                    result -> result.point().describe(others),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return Optional.of(
        new Figure(
            "study",
            grid.title(),
            rows.entrySet().stream()
                .limit(MOST_ROWS)
                .flatMap(
                    row ->
                        figure
                            .charts(
                                row.getKey().isEmpty() ? "" : ": " + row.getKey(), row.getValue())
                            .stream())
                .toList()));
  }

  private double place(ReportedPoint result) {
    return byLoad ? result.load() : Double.parseDouble(result.point().text(across));
  }

  private List<Chart> charts(String suffix, List<ReportedPoint> results) {
    Measure measure = grid.measure();
    List<Chart> charts = new ArrayList<>();
    for (int k = 0; k < Math.min(grid.classes(), MOST_CLASSES); k++) {
      int userClass = k;
      String name = grid.hasPopulation() ? "All users" : "Class " + (k + 1);
      if (grid.delayUsers() > 0) {
        charts.add(
            chart(
                    name + ", 99th percentile of delay" + suffix,
                    Axis.log("99th percentile of delay, in slots"),
                    results,
                    result -> result.tailDelay(userClass))
                .named("p99_" + (k + 1) + suffix));
      }
      if (grid.delayUsers() > 0 || (byLoad && !grid.hasEpisodes())) {
        charts.add(
            chart(
                    name + ", mean delay" + suffix,
                    Axis.log("mean delay, in slots"),
                    results,
                    result -> result.meanDelay(userClass))
                .named("mean_delay_" + (k + 1) + suffix));
      }
    }
    Chart cost =
        chart(
            (measure == Measure.COST ? "Cost" : "Reward") + suffix,
            Axis.perUser(measure),
            results,
            result -> measure.shown(result.cost().orElse(Texts.NO_ESTIMATE)));
    results.stream()
        .filter(result -> !Double.isNaN(result.bound()))
        .forEach(
            result -> cost.reference("bound").add(place(result), measure.shown(result.bound())));
    charts.add(cost.named("cost" + suffix));
    charts.add(
        chart(
                "Gap, where resolved" + suffix,
                Axis.GAP,
                results,
                result -> result.gap().orElse(Texts.NO_ESTIMATE))
            .named("gap" + suffix));
    return charts;
  }

  private Chart chart(
      String title, Axis y, List<ReportedPoint> results, Function<ReportedPoint, Estimate> value) {
    Chart chart = new Chart(title, x, y);
    for (ReportedPoint result : results) {
      String name = result.point().describe(SERIES);
      chart
          .measured(name.isEmpty() ? result.point().text("policy") : name)
          .add(place(result), value.apply(result));
    }
    return chart;
  }
}
