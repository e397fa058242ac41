package whittle.cli.input;

import java.nio.file.Files;
import java.util.Locale;
import java.util.Optional;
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
        case "counts:" -> counts(rest, warnings);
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
  private static double number(Value term) {
    boolean decimalComma = term.text().matches("0,\\d+|\\d+,(\\d{1,2}|\\d{4,})");
    return (decimalComma ? term.with(term.text().replace(',', '.')) : term).decimal().doubleValue();
  }

  /** A colon may belong to the file's name, or to its drive. */
  private static ArrivalLaw counts(Value spec, Consumer<String> warnings) {
    String text = spec.text();
    int colon = text.lastIndexOf(':');
    boolean drive = colon == 1 && text.matches("[A-Za-z]:[\\\\/].*");
    if (colon < 0 || drive || exists(spec)) {
      return CountsFile.read(spec.path(), Optional.empty(), warnings);
    }
    return CountsFile.read(
        spec.with(text.substring(0, colon)).path(),
        Optional.of(text.substring(colon + 1).strip()),
        warnings);
  }

  private static boolean exists(Value file) {
    try {
      return Files.exists(file.path());
    } catch (BadInput notAFileName) {
      return false;
    }
  }
}
