package whittle.cli.figure;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import whittle.cli.figure.Series.Style;

/** One panel of a figure. */
public final class Chart {
  private final String title;
  private final Axis x;
  private final Axis y;
  private final Map<String, Series> series = new LinkedHashMap<>();

  public Chart(String title, Axis x, Axis y) {
    this.title = title;
    this.x = x;
    this.y = y;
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

  private Series series(String name, String family, Style style) {
    return series.computeIfAbsent(name, key -> new Series(key, family, style));
  }

  /** Returns whether anything would be drawn. */
  public boolean hasPoints() {
    return series.values().stream()
        .flatMap(each -> each.points().stream())
        .anyMatch(point -> y.canShow(point.y()));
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
