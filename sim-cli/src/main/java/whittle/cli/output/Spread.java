package whittle.cli.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import whittle.cli.text.Texts;
import whittle.model.Roster;

/**
 * How one figure is spread over a population's users. More of it is worse, and users who have no
 * such figure are left out.
 *
 * @param name as a field; a cost's name has the word cost in it
 * @param percentiles from the best user to the worst, at each half per cent
 * @param worstUser its number, or -1 if no user has the figure
 */
public record Spread(String name, double[] percentiles, int worstUser) {
  private static final int STEPS = 200;

  /** Returns the spread of each of the figures that a user has, in the order of their names. */
  public static List<Spread> of(List<String> names, int users, IntFunction<double[]> figures) {
    double[][] columns = new double[names.size()][users];
    for (int user = 0; user < users; user++) {
      double[] own = figures.apply(user);
      for (int i = 0; i < columns.length; i++) {
        columns[i][user] = own[i];
      }
    }
    return IntStream.range(0, columns.length).mapToObj(i -> of(names.get(i), columns[i])).toList();
  }

  private static Spread of(String name, double[] values) {

    int worst =
        IntStream.range(0, values.length)
            .filter(user -> !Double.isNaN(values[user]))
            .reduce((a, b) -> values[b] > values[a] ? b : a)
            .orElse(-1);
    long known = Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
    // NaN sorts last. A percentile is the value of the first user who completes that share.
    Arrays.sort(values);
    double[] percentiles = new double[STEPS + 1];
    Arrays.setAll(
        percentiles,
        step ->
            known == 0
                ? Double.NaN
                : values[(int) Math.max(0, (known * step + STEPS - 1) / STEPS - 1)] + 0.0);
    return new Spread(name, percentiles, worst);
  }

  /** Returns the value that so many per cent of the users are no worse off than. */
  public double at(int percent) {
    return percentiles[percent * STEPS / 100];
  }

  /** Returns the name as a table shows it. */
  public String label(Measure measure) {
    return name.replace("cost", measure.label());
  }

  /** Returns a percentile as a table shows it. */
  public double shown(int step, Measure measure) {
    return name.contains("cost") ? measure.shown(percentiles[step]) : percentiles[step];
  }

  /** Returns a percentile for people to read. */
  public String text(int percent, Measure measure) {
    return Double.isInfinite(at(percent))
        ? "never sent"
        : Texts.number(shown(percent * STEPS / 100, measure), 4);
  }

  /** Returns the row that people read. */
  public Row row(Measure measure, Roster roster) {
    return new Row()
        .with("over users", label(measure))
        .with("median", text(50, measure))
        .with("worst 5%", text(95, measure))
        .with("worst", text(100, measure))
        .with("who", at(100) > at(0) ? roster.id(worstUser) : "-");
  }

  private Row figures(String prefix) {
    return new Row()
        .with(prefix + "median", at(50))
        .with(prefix + "worst_5_percent", at(95))
        .with(prefix + "worst", at(100));
  }

  /** Returns them as the columns of one row. */
  public static Row columns(List<Spread> spreads) {
    Row row = new Row();
    spreads.forEach(each -> row.withAll(each.figures(each.name + "_")));
    return row;
  }

  public static ObjectNode json(List<Spread> spreads, Roster roster) {
    ObjectNode json = Json.object();
    spreads.forEach(
        each ->
            json.set(
                each.name,
                each.figures("")
                    .json()
                    .put("worst_id", each.worstUser < 0 ? null : roster.id(each.worstUser))));
    return json;
  }
}
