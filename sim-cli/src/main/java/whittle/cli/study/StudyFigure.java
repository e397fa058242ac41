package whittle.cli.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.output.Texts;

/**
 * Draws cost and gap against a study's longest numeric list, with a row for each value of the rest.
 */
final class StudyFigure {
  static final int MOST_ROWS = 12;

  private static final List<String> NUMERIC = List.of("users", "alpha", "buffer");
  private static final List<String> SERIES = List.of("policy", "ties", "start");

  private StudyFigure() {}

  /** Returns the figure, unless no number varies. */
  static Optional<Figure> of(Grid grid, List<PointResult> results) {
    String across = NUMERIC.stream().max(Comparator.comparingInt(grid::length)).orElseThrow();
    if (grid.length(across) < 2) {
      return Optional.empty();
    }
    List<String> others = NUMERIC.stream().filter(axis -> !axis.equals(across)).toList();
    Axis x = across.equals("users") ? Axis.USERS : Axis.linear(across);
    Map<String, List<PointResult>> rows =
        results.stream()
            .sorted(
                Comparator.comparingDouble(
                    result -> Double.parseDouble(result.point().text(across))))
            .collect(
                Collectors.groupingBy(
                    result -> result.point().describe(others),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<Chart> charts = new ArrayList<>();
    for (Map.Entry<String, List<PointResult>> row :
        rows.entrySet().stream().limit(MOST_ROWS).toList()) {
      String suffix = row.getKey().isEmpty() ? "" : ": " + row.getKey();
      Chart cost = new Chart("Cost" + suffix, x, Axis.COST);
      Chart gap = new Chart("Gap, where resolved" + suffix, x, Axis.GAP);
      for (PointResult result : row.getValue()) {
        Grid.Point point = result.point();
        double at = Double.parseDouble(point.text(across));
        String name =
            point.describe(SERIES).isEmpty() ? point.text("policy") : point.describe(SERIES);
        cost.measured(name).add(at, result.cost().orElse(Texts.NO_ESTIMATE));
        gap.measured(name).add(at, result.gap().orElse(Texts.NO_ESTIMATE));
        if (!result.tasks().isEmpty()) {
          cost.reference("bound").add(at, result.bound());
        }
      }
      charts.addAll(List.of(cost, gap));
    }
    return Optional.of(new Figure("study", grid.title(), charts));
  }
}
