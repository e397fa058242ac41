package whittle.cli.command;

import java.util.Arrays;
import java.util.List;
import whittle.cli.output.Row;
import whittle.cli.output.SlotRows;
import whittle.cli.output.Spread;
import whittle.model.Roster;

/** Lays out how the index of each state is spread over a population's users. */
final class IndexSpread {
  private IndexSpread() {}

  /** Returns a row for each of a few states, or for some of many; none if no user has an index. */
  static List<Row> byState(Roster roster, double[][] indices) {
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
                  .with("state", state)
                  .with("lowest", text(spread.at(0)))
                  .with("median", text(spread.at(50)))
                  .with("top 5%", text(spread.at(95)))
                  .with("highest", text(spread.at(100)))
                  .with("who", roster.id(spread.worstUser()));
            })
        .toList();
  }

  /** Returns an index as a table's cell. */
  static Object text(double index) {
    return Double.isFinite(index) ? (Object) index : index > 0 ? "infinity" : "-infinity";
  }
}
