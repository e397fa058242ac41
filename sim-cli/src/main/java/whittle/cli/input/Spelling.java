package whittle.cli.input;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import whittle.model.InputException;

/**
 * A law or a model as it is typed.
 *
 * @param form its name in lower case, with the colon if there is one
 * @param rest what follows that
 */
record Spelling(Value whole, String form, Value rest) {
  /** Nearly every number of a long table is spelt so. */
  private static final Pattern PLAIN = Pattern.compile("\\d{1,20}(\\.\\d{1,30})?");

  static Spelling of(Value value) {
    String[] parts = value.text().split(":", 2);
    return new Spelling(
        value,
        parts[0].strip().toLowerCase(Locale.ROOT).replace('_', '-') + (parts.length > 1 ? ":" : ""),
        value.with(parts.length > 1 ? parts[1] : ""));
  }

  /** Returns one of the two terms after the name. */
  Value ofTwo(int term, String forms) {
    String[] terms = rest.text().split(":", -1);
    if (terms.length != 2) {
      throw whole.refuse(forms);
    }
    return whole.with(terms[term]);
  }

  /** Builds the thing, and quotes this text if the library refuses it. */
  <T> T blaming(Supplier<T> building) {
    try {
      return building.get();
    } catch (InputException refusal) {
      throw new BadInput(
          whole.origin(), "in " + BadInput.quote(whole.text()) + ", " + refusal.problem());
    }
  }

  /** Returns the terms of a list. With decimal commas, semicolons separate them. */
  static List<Value> terms(Value list) {
    return list.split(list.text().contains(";") ? ";" : ",");
  }

  static double[] numbers(Value list) {
    return terms(list).stream().mapToDouble(Spelling::number).toArray();
  }

  /** Here one number stands alone, so a comma in it is a decimal one, unless it might group. */
  static double number(Value term) {
    if (PLAIN.matcher(term.text()).matches()) {
      return NumberInput.parseDouble(term.text(), true);
    }
    boolean decimalComma = term.text().matches("0,\\d+|\\d+,(\\d{1,2}|\\d{4,})");
    return (decimalComma ? term.with(term.text().replace(',', '.')) : term).decimal().doubleValue();
  }
}
