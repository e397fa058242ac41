package whittle.cli.figure;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import whittle.cli.output.Json;
import whittle.stats.Estimate;

/** Points that are drawn alike, under one name in the legend. */
public final class Series {
  /**
   * How a series is drawn. Colour, dash and marker all differ, so none has to be told by colour.
   */
  public enum Style {
    /** Markers with intervals, joined by a line. */
    MEASURED,
    /** A thin line. */
    CURVE,
    /** Arrowheads, for values that lie somewhere below them. */
    CEILING,
    /** A black line, for what the others are compared with. */
    REFERENCE
  }

  /** A value with its interval, which is NaN if there is none. A value of NaN breaks the line. */
  record Point(double x, double y, double low, double high) {}

  private final String name;
  private final String family;
  private final Style style;
  private final List<Point> points = new ArrayList<>();

  Series(String name, String family, Style style) {
    this.family = family;
    this.name = name;
    this.style = style;
  }

  public Series add(double x, double y) {
    points.add(new Point(x, y, Double.NaN, Double.NaN));
    return this;
  }

  public Series add(double x, Estimate y) {
    points.add(new Point(x, y.mean(), y.low(), y.high()));
    return this;
  }

  /** Lifts the pen, so that the next point begins a new line. */
  public Series lift() {
    return add(Double.NaN, Double.NaN);
  }

  ObjectNode json() {
    ObjectNode json =
        Json.object().put("name", name).put("family", family).put("style", style.name());
    ArrayNode rows = json.putArray("points");
    for (Point point : points) {
      rows.addArray()
          .addAll(
              DoubleStream.of(point.x, point.y, point.low, point.high)
                  .mapToObj(Json::number)
                  .toList());
    }
    return json;
  }

  String name() {
    return name;
  }

  String family() {
    return family;
  }

  Style style() {
    return style;
  }

  List<Point> points() {
    return points;
  }
}
