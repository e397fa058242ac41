package whittle.cli.figure;

import java.util.List;
import java.util.stream.DoubleStream;
import whittle.cli.figure.Series.Point;
import whittle.cli.figure.Series.Style;

/** Draws one chart as SVG, with its legend below. Nothing here needs a display or a font. */
final class Panel {
  static final int WIDTH = 460;

  private static final double LEFT = 72;
  private static final double RIGHT = WIDTH - 16;
  private static final double TOP = 32;
  private static final double BOTTOM = 290;
  private static final double LEGEND_TOP = BOTTOM + 60;
  private static final int LEGEND_ROW = 18;
  private static final int NAME_IN_HALF_WIDTH = 24;
  private static final int NAME_IN_FULL_WIDTH = 56;

  /** Okabe and Ito's colours, which stay apart under the common kinds of colour-blindness. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#666666");

  private static final List<String> DASHES = List.of("none", "7 3", "2 2.5", "8 3 2 3", "12 4");
  private static final List<String> REFERENCE_DASHES = List.of("none", "4 3", "1.5 3");
  private static final List<String> MARKERS =
      List.of(
          "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0 -6.4 0",
          "m-3 -3h6v6h-6z",
          "m0 -4l4 7h-8z",
          "m0 -4.2l4.2 4.2l-4.2 4.2l-4.2 -4.2z",
          "m0 4l4 -7h-8z",
          "m-3 -3l6 6m0 -6l-6 6");

  private static final String ARROWHEAD = "m-4 -5l4 6l4 -6";

  private final Chart chart;
  private final Markup svg;
  private final Scale x;
  private final Scale y;

  Panel(Chart chart, Markup svg) {
    this.chart = chart;
    this.svg = svg;
    List<Point> points =
        chart.visible().stream()
            .flatMap(each -> each.points().stream())
            .filter(chart::canShow)
            .toList();
    x = new Scale(chart.x(), points.stream().mapToDouble(Point::x), LEFT, RIGHT);
    y =
        new Scale(
            chart.y(),
            points.stream()
                .flatMapToDouble(point -> DoubleStream.of(point.y(), point.low(), point.high())),
            BOTTOM,
            TOP);
  }

  static int height(Chart chart) {
    int columns = legendColumns(chart);
    return (int) LEGEND_TOP + LEGEND_ROW * ((chart.visible().size() + columns - 1) / columns);
  }

  private static int legendColumns(Chart chart) {
    return chart.visible().stream().allMatch(each -> each.name().length() <= NAME_IN_HALF_WIDTH)
        ? 2
        : 1;
  }

  /** A series takes its look from its place among all those of the figure. */
  void draw(List<Series> figure) {
    List<String> families =
        figure.stream()
            .filter(each -> each.style() != Style.REFERENCE)
            .map(Series::family)
            .distinct()
            .toList();
    drawAxes();
    List<Series> all = chart.visible();
    // References go first, so that they lie under what is compared with them.
    List<Series> references = all.stream().filter(each -> each.style() == Style.REFERENCE).toList();
    List<Series> others = all.stream().filter(each -> each.style() != Style.REFERENCE).toList();
    for (int i = 0; i < references.size(); i++) {
      drawSeries(
          references.get(i),
          "#000",
          REFERENCE_DASHES.get(i % REFERENCE_DASHES.size()),
          "",
          false,
          others.size() + i);
    }
    for (int i = 0; i < others.size(); i++) {
      Series series = others.get(i);
      int look = families.indexOf(series.family());
      int sibling =
          others.stream()
              .filter(each -> each.family().equals(series.family()))
              .toList()
              .indexOf(series);
      boolean alone =
          others.stream().filter(each -> each.family().equals(series.family())).count() == 1;
      String marker =
          switch (series.style()) {
            case MEASURED -> MARKERS.get(look % MARKERS.size());
            case CEILING -> ARROWHEAD;
            default -> "";
          };
      boolean filled =
          others.subList(0, i).stream()
              .anyMatch(
                  each -> each.family().equals(series.family()) && each.style() == Style.MEASURED);
      drawSeries(
          series,
          COLOURS.get(look % COLOURS.size()),
          DASHES.get((alone ? look : sibling) % DASHES.size()),
          marker,
          filled && series.style() == Style.MEASURED,
          i);
    }
  }

  private void drawAxes() {
    for (Scale.Tick tick : x.ticks()) {
      double at = x.place(tick.value());
      svg.add(
          "<path d=\"M{} {}v{}\" stroke=\"#444\"/>",
          at,
          BOTTOM,
          tick.label().isEmpty() ? 2.5 : 5.0);
      if (!tick.label().isEmpty()) {
        svg.add("<path d=\"M{} {}V{}\" stroke=\"#e4e4e4\"/>", at, TOP, BOTTOM);
        svg.add(
            "<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">" + tick.label() + "</text>",
            at,
            BOTTOM + 20);
      }
    }
    for (Scale.Tick tick : y.ticks()) {
      double at = y.place(tick.value());
      svg.add(
          "<path d=\"M{} {}h{}\" stroke=\"#444\"/>",
          LEFT,
          at,
          tick.label().isEmpty() ? -2.5 : -5.0);
      if (!tick.label().isEmpty()) {
        svg.add("<path d=\"M{} {}H{}\" stroke=\"#e4e4e4\"/>", LEFT, at, RIGHT);
        svg.add(
            "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">" + tick.label() + "</text>",
            LEFT - 8,
            at + 4);
      }
    }
    double middle = (LEFT + RIGHT) / 2;
    svg.add(
        "<path d=\"M{} {}H{}V{}H{}z\" fill=\"none\" stroke=\"#444\"/>",
        LEFT,
        TOP,
        RIGHT,
        BOTTOM,
        LEFT);
    svg.add(
        "<text x=\"{}\" y=\"20\" text-anchor=\"middle\" font-size=\"13\""
            + " font-weight=\"bold\">{}</text>",
        middle,
        chart.title());
    svg.add(
        "<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{}</text>",
        middle,
        BOTTOM + 39,
        chart.x().label());
    svg.add(
        "<text transform=\"translate(16 {}) rotate(-90)\" text-anchor=\"middle\">{}</text>",
        (TOP + BOTTOM) / 2,
        chart.y().label());
  }

  private void drawSeries(
      Series series, String colour, String dash, String marker, boolean filled, int place) {
    int columns = legendColumns(chart);
    int row = place / columns;
    double legendX = LEFT + (place % columns) * (RIGHT - LEFT) / 2;
    double legendY = LEGEND_TOP + row * LEGEND_ROW;
    StringBuilder line = new StringBuilder("M" + at(legendX, legendY) + "h30");
    StringBuilder markers = new StringBuilder("M" + at(legendX + 15, legendY) + marker);
    StringBuilder intervals = new StringBuilder();
    String last = "";
    boolean lone = marker.isEmpty() && series.points().stream().filter(chart::canShow).count() == 1;
    for (Point point : series.points()) {
      String here = chart.canShow(point) ? at(x.place(point.x()), y.place(point.y())) : "";
      if (!here.isEmpty() && !here.equals(last)) {
        line.append(last.isEmpty() ? 'M' : 'L').append(here);
        // A curve of one point would not show.
        line.append(lone ? "m-5 0h10" : "");
        markers.append('M').append(here).append(marker);
      }
      if (!here.isEmpty() && Double.isFinite(point.high())) {
        intervals
            .append('M')
            .append(at(x.place(point.x()) - 3, y.place(point.low())))
            .append("h6h-3V");
        intervals.append(Markup.pixels(y.place(point.high()))).append("h-3h6");
      }
      last = here;
    }
    svg.add(
        "<g stroke=\"{}\" fill=\"none\" stroke-width=\"{}\">",
        colour,
        series.style() == Style.REFERENCE ? 2.4 : 1.4);
    if (series.style() != Style.CEILING) {
      svg.add("<path d=\"{}\" stroke-dasharray=\"{}\"/>", line, dash);
    }
    if (!marker.isEmpty()) {
      svg.add("<path d=\"{}\" fill=\"{}\"/>", markers, filled ? colour : "#fff")
          .add("<path d=\"{}\" stroke-width=\"1\"/>", intervals);
    }
    String name = series.name().replaceFirst("(?s)(?<=^.{" + NAME_IN_FULL_WIDTH + "}).+", "\u2026");
    svg.add("</g><text x=\"{}\" y=\"{}\">{}</text>", legendX + 36, legendY + 4, name);
  }

  private static String at(double across, double down) {
    return Markup.pixels(across) + " " + Markup.pixels(down);
  }
}
