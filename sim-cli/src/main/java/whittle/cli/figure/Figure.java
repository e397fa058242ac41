package whittle.cli.figure;

import java.util.ArrayList;
import java.util.List;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;

/**
 * Charts in rows of two, as one SVG.
 *
 * @param name its files' name, without an ending
 */
public record Figure(String name, String title, List<Chart> charts) {
  private static final int COLUMNS = 2;

  public Figure(String name, String title, Chart... charts) {
    this(name, title, List.of(charts));
  }

  public String svg() {
    int rowHeight = charts.stream().mapToInt(Panel::height).max().orElse(0);
    int width = Panel.WIDTH * Math.min(COLUMNS, charts.size());
    int height = rowHeight * ((charts.size() + COLUMNS - 1) / COLUMNS);
    List<Series> all = charts.stream().flatMap(chart -> chart.series().stream()).toList();
    Markup svg = new Markup();
    svg.add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {} {}\""
            + " role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">",
        width,
        height,
        width,
        height);
    svg.add("<title>{}</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>", title);
    for (int i = 0; i < charts.size(); i++) {
      svg.add(
          "<g transform=\"translate({} {})\">", i % COLUMNS * Panel.WIDTH, i / COLUMNS * rowHeight);
      new Panel(charts.get(i), svg).draw(all);
      svg.add("</g>");
    }
    return svg.add("</svg>").toString();
  }

  /** Writes the SVG, and beside it a CSV of every point drawn. */
  public void saveWithData(OutputDirectory directory) {
    List<Row> rows = new ArrayList<>();
    for (Chart chart : charts) {
      for (Series series : chart.series()) {
        series.points().stream()
            .filter(point -> Double.isFinite(point.x()))
            .map(
                point ->
                    new Row()
                        .with("panel", chart.title())
                        .with("series", series.name())
                        .with("x_name", chart.x().label())
                        .with("x", point.x())
                        .with("y_name", chart.y().label())
                        .with("y", point.y())
                        .with("low", point.low())
                        .with("high", point.high()))
            .forEach(rows::add);
      }
    }
    save(directory);
    directory.write(name + ".csv", Tables.csv(rows));
  }

  public void save(OutputDirectory directory) {
    directory.write(name + ".svg", svg());
  }
}
