package whittle.cli.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.policy.Policy;

/** A policy as the user named it: a built-in one, a table, a Java source file, or one in Python. */
public final class PolicyChoice {
  /** Every choice, for help and messages. */
  static final String NAMES =
      Policy.builtIn().stream()
          .map(Policy::name)
          .collect(Collectors.joining(", ", "", ", or your own as table:FILE or java:FILE"));

  private static final String TABLE = "table:";
  private static final String JAVA = "java:";

  private final @Nullable Policy ready;

  private final String name;
  private final @Nullable PolicyTable table;
  private final @Nullable PolicySource source;

  private PolicyChoice(Value value, Map<String, Policy> given, Consumer<String> warnings) {
    String text = value.text();
    String kind = kind(text);
    Value file = value.with(text.substring(kind.length()));
    ready =
        kind.isEmpty() ? find(text, given).orElseThrow(() -> value.refuse("use " + NAMES)) : null;
    name = ready != null ? ready.name() : kind + file.text();
    table = kind.equals(TABLE) ? PolicyTable.read(file.path(), warnings) : null;
    source = kind.equals(JAVA) ? PolicySource.read(name, file.path(), warnings) : null;
  }

  /**
   * Reads a list. A comma belongs to a file's name unless a policy follows it.
   *
   * @param given policies of the caller's, and built-in ones with their settings
   */
  static List<PolicyChoice> read(
      Value value, Map<String, Policy> given, Consumer<String> warnings) {
    List<String> names = new ArrayList<>();
    for (Value piece : value.split(",")) {
      String text = piece.parts().get(0);
      int last = names.size() - 1;
      if (last >= 0
          && !kind(names.get(last)).isEmpty()
          && kind(text).isEmpty()
          && find(text, given).isEmpty()) {
        names.set(last, names.get(last) + "," + text);
      } else {
        names.add(text);
      }
    }
    return names.stream().map(each -> new PolicyChoice(value.with(each), given, warnings)).toList();
  }

  /** Returns the prefix that names a file, or nothing. */
  private static String kind(String text) {
    return Stream.of(TABLE, JAVA)
        .filter(prefix -> text.strip().regionMatches(true, 0, prefix, 0, prefix.length()))
        .findFirst()
        .orElse("");
  }

  private static Optional<Policy> find(String text, Map<String, Policy> given) {
    String word = text.strip().replace('_', '-').toLowerCase(Locale.ROOT);
    try {
      return Optional.of(given.containsKey(word) ? given.get(word) : Policy.named(word));
    } catch (InputException unknown) {
      return Optional.empty();
    }
  }

  public String name() {
    return name;
  }

  /** Returns the order of a table's rows. */
  public Optional<Object> tableContent() {
    return Optional.ofNullable(table).map(PolicyTable::content);
  }

  /** Returns the lowest rank in that order whose priority is above 0. */
  public Optional<Integer> tableCutoff() {
    return Optional.ofNullable(table).map(PolicyTable::cutoff);
  }

  /** Returns whether it is neither built in nor read from a file, so that nothing can store it. */
  public boolean isOpaque() {
    return ready != null && find(name, Map.of()).isEmpty();
  }

  public Optional<PolicySource> source() {
    return Optional.ofNullable(source);
  }

  /** Returns the policy, once a table has been checked against the scenario. */
  public Policy in(Scenario scenario) {
    if (source != null) {
      return source.policy();
    }
    if (table == null) {
      return Objects.requireNonNull(ready);
    }
    int[][] priorities = table.priorities(scenario);
    return Policy.ofStates(name, (userClass, state) -> priorities[userClass][state]);
  }
}
