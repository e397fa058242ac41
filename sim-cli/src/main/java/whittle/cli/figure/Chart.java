package whittle.cli.figure;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import whittle.cli.figure.Series.Style;
import whittle.cli.output.Json;

/** One panel of a figure. */
public final class Chart {
  private final String title;
  private String name;
  private final Axis x;
  private final Axis y;
  private final Map<String, Series> series = new LinkedHashMap<>();

  public Chart(String title, Axis x, Axis y) {
    this.title = title;
    this.name = title;
    this.x = x;
    this.y = y;
  }

  /** Gives it the short name by which Python asks for it, in place of its title. */
  public Chart named(String shortName) {
    name = shortName;
    return this;
  }

  /** Returns the series of this name, adding it on first use; so do the others. */
  public Series measured(String name) {
    return measured(name, name);
  }

  /** Likewise, in the colour and marker that the family has throughout the figure. */
  public Series measured(String name, String family) {
    return series(name, family, Style.MEASURED);
  }

  public Series curve(String name) {
    return curve(name, name);
  }

  public Series curve(String name, String family) {
    return series(name, family, Style.CURVE);
  }

  public Series reference(String name) {
    return series(name, name, Style.REFERENCE);
  }

  public Series ceiling(String name, String family) {
    return series(name, family, Style.CEILING);
  }

  private Series series(String name, String family, Style style) {
    return series.computeIfAbsent(name, key -> new Series(key, family, style));
  }

  /** Returns whether anything would be drawn. */
  public boolean hasPoints() {
    return !visible().isEmpty();
  }

  /** Returns the series that have something to draw. */
  List<Series> visible() {
    return series.values().stream()
        .filter(each -> each.points().stream().anyMatch(this::canShow))
        .toList();
  }

  boolean canShow(Series.Point point) {
    return x.canShow(point.x()) && y.canShow(point.y());
  }

  /** Returns all that it takes to draw this. */
  public ObjectNode json() {
    ObjectNode json = Json.object().put("name", name).put("title", title);
    json.set("x", Json.of(x));
    json.set("y", Json.of(y));
    json.putArray("series").addAll(visible().stream().map(Series::json).toList());
    return json;
  }

  String title() {
    return title;
  }

  Axis x() {
    return x;
  }

  Axis y() {
    return y;
  }

  List<Series> series() {
    return List.copyOf(series.values());
  }
}
