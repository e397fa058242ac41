package whittle.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import whittle.cli.output.Row;
import whittle.cli.text.Texts;

/** Sets two saved runs side by side. A difference counts if their intervals do not overlap. */
final class Comparison {
  static final String SLOWER = "SLOWER";

  private Comparison() {}

  static List<Row> of(SavedRun before, SavedRun after) {
    List<Row> rows = new ArrayList<>();
    Map<Case, Score> later = after.scores();
    before
        .scores()
        .forEach(
            (each, old) -> {
              Score now = later.get(each);
              if (now != null) {
                rows.add(
                    new Row()
                        .with("case", each.method() + " " + each.paramsText())
                        .with("before, us", Texts.interval(old.times(1)))
                        .with("after, us", Texts.interval(now.times(1)))
                        .with("ratio", Texts.number(now.micros() / old.micros(), 3))
                        .with("change", change(old, now)));
              }
            });
    return rows;
  }

  private static String change(Score old, Score now) {
    double allowed = old.times(1).halfWidth() + now.times(1).halfWidth();
    if (Double.isNaN(allowed)) {
      return "no error bars";
    }
    double rise = now.micros() - old.micros();
    return rise > allowed ? SLOWER : -rise > allowed ? "faster" : "";
  }
}
