package whittle.cli.input;

import java.util.Locale;
import java.util.function.Consumer;
import whittle.model.ArrivalLaw;
import whittle.model.InputException;

/** Reads arrival laws as they are typed. */
final class Laws {
  /** A comma separates laws only if one begins after it, since a pmf has commas of its own. */
  private static final String SEPARATOR =
      "(?i),\\s*(?=uniform\\s*(,|$)|(poisson|geometric|batch|pmf|counts):)";

  private Laws() {}

  static ArrivalLaw[] read(Value value, Consumer<String> warnings) {
    return value.split(SEPARATOR).stream()
        .map(law -> one(law, warnings))
        .toArray(ArrivalLaw[]::new);
  }

  private static ArrivalLaw one(Value law, Consumer<String> warnings) {
    String[] parts = law.text().split(":", 2);
    Value rest = law.with(parts.length > 1 ? parts[1] : "");
    String[] terms = rest.text().split(":", -1);
    String form = parts[0].strip().toLowerCase(Locale.ROOT) + (parts.length > 1 ? ":" : "");
    try {
      if (form.equals("batch:") && terms.length == 2) {
        return ArrivalLaw.batch(law.with(terms[0]).smallWhole(), number(law.with(terms[1])));
      }
      return switch (form) {
        case "uniform" -> ArrivalLaw.uniform();
        case "poisson:" -> ArrivalLaw.poisson(number(rest));
        case "geometric:" -> ArrivalLaw.geometric(number(rest));
        case "pmf:" ->
            ArrivalLaw.pmf(
                rest.split(rest.text().contains(";") ? ";" : ",").stream()
                    .mapToDouble(Laws::number)
                    .toArray());
        case "counts:" -> CountsFile.read(Column.parse(rest), warnings);
        default ->
            throw law.refuse(
                "use uniform, poisson:MEAN, geometric:MEAN, batch:SIZE:PROBABILITY, pmf:P0,P1,..."
                    + " or counts:FILE[:COLUMN]");
      };
    } catch (InputException refusal) {
      throw new BadInput(
          law.origin(), "in " + BadInput.quote(law.text()) + ", " + refusal.problem());
    }
  }

  /** Here one number stands alone, so a comma in it is a decimal one, unless it might group. */
  static double number(Value term) {
    boolean decimalComma = term.text().matches("0,\\d+|\\d+,(\\d{1,2}|\\d{4,})");
    return (decimalComma ? term.with(term.text().replace(',', '.')) : term).decimal().doubleValue();
  }
}
