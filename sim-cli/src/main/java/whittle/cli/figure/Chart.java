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

  /** Returns the series of this name, adding it on first use; so do the next two. */
  public Series measured(String name) {
    return series(name, Style.MEASURED);
  }

  public Series curve(String name) {
    return series(name, Style.CURVE);
  }

  public Series reference(String name) {
    return series(name, Style.REFERENCE);
  }

  private Series series(String name, Style style) {
    return series.computeIfAbsent(name, key -> new Series(key, style));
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
