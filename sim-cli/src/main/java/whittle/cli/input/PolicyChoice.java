package whittle.cli.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.policy.Policy;

/** A policy as the user named it: a built-in one, or a table read from a file. */
public final class PolicyChoice {
  /** Every choice, for help and messages. */
  static final String NAMES =
      Policy.builtIn().stream()
          .map(Policy::name)
          .collect(Collectors.joining(", ", "", " or table:FILE"));

  private static final String TABLE = "table:";

  private final Optional<Policy> windowed;

  private final String name;
  private final @Nullable PolicyTable table;

  private PolicyChoice(Value value, Optional<Double> window, Consumer<String> warnings) {
    windowed = window.map(Policy::proportionalFair);
    String text = value.text();
    if (isTable(text)) {
      Value file = value.with(text.substring(TABLE.length()));
      name = TABLE + file.text();
      table = PolicyTable.read(file.path(), warnings);
    } else {
      name = builtIn(text).orElseThrow(() -> value.refuse("use " + NAMES));
      table = null;
    }
  }

  /** Reads a list. A comma belongs to a table's file name unless a policy follows it. */
  static List<PolicyChoice> read(Value value, Optional<Double> window, Consumer<String> warnings) {
    List<String> names = new ArrayList<>();
    for (Value piece : value.split(",")) {
      String text = piece.parts().get(0);
      int last = names.size() - 1;
      if (last >= 0 && isTable(names.get(last)) && !isTable(text) && builtIn(text).isEmpty()) {
        names.set(last, names.get(last) + "," + text);
      } else {
        names.add(text);
      }
    }
    return names.stream()
        .map(each -> new PolicyChoice(value.with(each), window, warnings))
        .toList();
  }

  private static boolean isTable(String text) {
    return text.strip().regionMatches(true, 0, TABLE, 0, TABLE.length());
  }

  private static Optional<String> builtIn(String text) {
    try {
      return Optional.of(Policy.named(text.strip().replace('_', '-')).name());
    } catch (InputException unknown) {
      return Optional.empty();
    }
  }

  public String name() {
    return name;
  }

  /** Returns the order of a table's rows; a built-in policy has none. */
  public Optional<Object> tableContent() {
    return Optional.ofNullable(table).map(PolicyTable::content);
  }

  /** Returns the policy, once a table has been checked against the scenario. */
  public Policy in(Scenario scenario) {
    if (table == null) {
      return windowed.filter(policy -> policy.name().equals(name)).orElse(Policy.named(name));
    }
    int[][] ranks = table.ranks(scenario);
    return Policy.ofStates(name, (userClass, state) -> ranks[userClass][state]);
  }
}
