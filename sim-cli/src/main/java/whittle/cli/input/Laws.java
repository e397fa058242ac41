package whittle.cli.input;

import java.util.function.Consumer;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;

/** Reads arrival laws as they are typed. */
final class Laws {
  /** A comma separates laws only if one begins after it, since a pmf has commas of its own. */
  private static final String SEPARATOR =
      "(?i),\\s*(?=uniform\\s*(,|$)|(poisson|geometric|batch|pmf|counts):)";

  private static final String FORMS =
      "use uniform, poisson:MEAN, geometric:MEAN, batch:SIZE:PROBABILITY, pmf:P0,P1,... or"
          + " counts:FILE[:COLUMN]";

  private Laws() {}

  static ArrivalLaw[] read(Value value, Consumer<String> warnings) {
    return value.split(SEPARATOR).stream()
        .map(law -> one(law, warnings))
        .toArray(ArrivalLaw[]::new);
  }

  private static ArrivalLaw one(Value law, Consumer<String> warnings) {
    Spelling spelling = Spelling.of(law);
    Value rest = spelling.rest();
    return spelling.blaming(
        () ->
            switch (spelling.form()) {
              case "uniform" -> ArrivalLaw.uniform();
              case "poisson:" -> ArrivalLaw.poisson(Spelling.number(rest));
              case "geometric:" -> ArrivalLaw.geometric(Spelling.number(rest));
              case "batch:" ->
                  ArrivalLaw.batch(
                      spelling.ofTwo(0, FORMS).smallWhole(),
                      Spelling.number(spelling.ofTwo(1, FORMS)));
              case "pmf:" -> ArrivalLaw.pmf(Spelling.numbers(rest));
              case "counts:" -> counts(Column.parse(rest), warnings);
              default -> throw law.refuse(FORMS);
            });
  }

  private static ArrivalLaw counts(Column column, Consumer<String> warnings) {
    Bursts.Fit fit = Bursts.fit();
    return column.read(Column.Content.PACKETS, warnings, fit::add, fit::withoutBursts);
  }
}
