package whittle.cli.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import whittle.cli.text.Texts;
import whittle.stats.Estimate;

/** Named cells in order, so that a column's heading stands beside its value in the code. */
public final class Row {
  private final Map<String, Object> cells = new LinkedHashMap<>();

  /** Adds text, a boolean or a number; NaN stands for no value. */
  public Row with(String column, Object value) {
    cells.put(column, value);
    return this;
  }

  public Row with(String column, OptionalInt value) {
    return with(column, value.isPresent() ? (Object) value.getAsInt() : (Object) Double.NaN);
  }

  /** Adds the mean, and three more columns for its error and interval. */
  public Row withEstimate(String column, Estimate estimate) {
    return with(column, estimate.mean())
        .with(column + "_stderr", estimate.stderr())
        .with(column + "_low", estimate.low())
        .with(column + "_high", estimate.high());
  }

  public Row withEstimate(String column, Optional<Estimate> estimate) {
    return withEstimate(column, estimate.orElse(Texts.NO_ESTIMATE));
  }

  /** Adds just the ends of an interval, as this column and its suffix with _low and _high. */
  public Row withEnds(String column, String suffix, Estimate estimate) {
    return with(column + "_low" + suffix, estimate.low())
        .with(column + "_high" + suffix, estimate.high());
  }

  public Row withAll(Row other) {
    cells.putAll(other.cells);
    return this;
  }

  public List<String> columns() {
    return List.copyOf(cells.keySet());
  }

  public List<Object> values() {
    return List.copyOf(cells.values());
  }

  /** Returns the cells as people read them. */
  public List<String> texts() {
    return cells.values().stream().map(Row::text).toList();
  }

  public ObjectNode json() {
    ObjectNode node = Json.object();
    cells.forEach(
        (column, value) ->
            node.set(
                column, value instanceof Double number ? Json.number(number) : Json.of(value)));
    return node;
  }

  private static String text(Object value) {
    if (value instanceof Double number) {
      return Texts.number(number);
    }
    return value instanceof Long count ? Texts.count(count) : Texts.printable(value.toString());
  }
}
