package whittle.cli.command;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.output.Row;
import whittle.cli.output.SlotRows;
import whittle.cli.output.Spread;
import whittle.model.Roster;
import whittle.model.Scenario;

/** Lays out how the index of each state, or queue length, is spread over a population's users. */
final class IndexSpread {
  private IndexSpread() {}

  /** Returns a row for each of a few states, or for some of many; none if no user has an index. */
  static List<Row> byState(Scenario scenario, double[][] byClass) {
    Roster roster = scenario.roster().orElseThrow();
    double[][] indices =
        scenario.hasLinks()
            ? Arrays.stream(byClass)
                .map(row -> highestByLength(row, scenario.buffer()))
                .toArray(double[][]::new)
            : byClass;
    int states = Arrays.stream(indices).mapToInt(row -> row.length).max().orElse(0);
    return SlotRows.shown(states)
        .mapToObj(
            state -> {
              Spread spread =
                  Spread.of(
                          List.of("index"),
                          roster.users(),
                          user -> {
                            double[] own = indices[roster.userClass(user)];
                            return new double[] {state < own.length ? own[state] : Double.NaN};
                          })
                      .get(0);
              return new Row()
                  .with(scenario.hasQueues() ? "queue" : "state", state)
                  .with("lowest", text(spread.at(0)))
                  .with("median", text(spread.at(50)))
                  .with("top 5%", text(spread.at(95)))
                  .with("highest", text(spread.at(100)))
                  .with("who", spread.at(100) > spread.at(0) ? roster.id(spread.worstUser()) : "-");
            })
        .toList();
  }

  /** Draws the same table. */
  static Chart chart(Scenario scenario, double[][] byClass) {
    Axis across = Axis.linear(scenario.hasQueues() ? "queue length" : "state");
    Chart chart =
        new Chart("Over users", across, Axis.linear("Whittle index, over users")).named("index");
    for (Row row : byState(scenario, byClass)) {
      List<Object> cells = row.values();
      for (int column = cells.size() - 2; column > 0; column--) {
        chart
            .curve(row.columns().get(column))
            .add(
                (Integer) cells.get(0),
                cells.get(column) instanceof Double index ? index : Double.NaN);
      }
    }
    return chart;
  }

  /** Users' links differ, so their states do not compare; but their queue lengths do. */
  private static double[] highestByLength(double[] index, int buffer) {
    int phases = index.length / (buffer + 1);
    return IntStream.rangeClosed(0, phases == 0 ? -1 : buffer)
        .mapToDouble(
            queue -> Arrays.stream(index, queue * phases, (queue + 1) * phases).max().orElseThrow())
        .toArray();
  }

  /** Returns an index as a table's cell. */
  static Object text(double index) {
    return Double.isFinite(index) ? (Object) index : index > 0 ? "infinity" : "-infinity";
  }
}
