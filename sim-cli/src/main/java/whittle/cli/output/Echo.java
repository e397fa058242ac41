package whittle.cli.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.internal.run.RunOptions;
import whittle.model.Scenario;
import whittle.model.UserClass;

/**
 * Records the inputs that repeat a run, under their flags' names. What came from a file is recorded
 * itself, so the record outlives the file.
 */
public final class Echo {
  private Echo() {}

  /** Returns the classes alone. */
  public static ObjectNode classes(Scenario scenario) {
    ObjectNode node = Json.object();
    node.set("rates", Json.of(each(scenario, UserClass::rate)));
    addDecimals(node, "shares", each(scenario, UserClass::share));
    addDecimals(node, "weights", each(scenario, UserClass::weight));
    node.set("arrivals", Json.of(each(scenario, userClass -> userClass.arrivals().toString())));
    return node;
  }

  /** Returns the scenario as it was given, before any rounding to whole users. */
  public static ObjectNode scenario(Inputs inputs, Scenario scenario) {
    ObjectNode node = classes(scenario).put("buffer", scenario.buffer());
    inputs
        .settings()
        .find(Key.CHANNELS)
        .ifPresentOrElse(
            channels -> node.put("channels", channels.whole()),
            () -> node.put("alpha", inputs.alpha().decimal()));
    return node;
  }

  /** Returns the scenario, with the number of users if one was given. */
  public static ObjectNode scenarioIfSized(Inputs inputs, Scenario scenario) {
    ObjectNode node = scenario(inputs, scenario);
    inputs.settings().find(Key.USERS).ifPresent(users -> node.put("users", users.whole()));
    return node;
  }

  /** Adds the options that a study cannot vary, and that change results. */
  public static ObjectNode addFixed(ObjectNode node, RunOptions options) {
    options
        .slots()
        .ifPresentOrElse(slots -> node.put("slots", slots), () -> node.put("slots", "auto"));
    options
        .warmup()
        .ifPresentOrElse(slots -> node.put("warmup", slots), () -> node.put("warmup", "auto"));
    options.precision().ifPresent(width -> node.put("precision", width));
    return node.put("seed", options.seed()).put("engine", Key.spell(options.engine()));
  }

  /** Adds the tie rule and the start too. */
  public static ObjectNode addOptions(ObjectNode node, RunOptions options) {
    return addFixed(node, options)
        .put("ties", Key.spell(options.ties()))
        .put("start", Key.spell(options.start()));
  }

  /** Adds the order of each policy table's rows, by class and queue length. */
  public static ObjectNode addTables(ObjectNode node, List<PolicyChoice> policies) {
    for (PolicyChoice policy : policies) {
      policy
          .tableRanks()
          .ifPresent(
              ranks -> node.withObjectProperty("policy_tables").set(policy.name(), Json.of(ranks)));
    }
    return node;
  }

  /** Returns the scenario in one line. */
  public static String describe(Scenario scenario) {
    boolean uniform =
        scenario.classes().stream().allMatch(userClass -> userClass.arrivals().isUniform());
    return "rates "
        + joined(scenario, UserClass::rate)
        + ", buffer "
        + scenario.buffer()
        + ", alpha "
        + Texts.number(scenario.alpha())
        + (uniform
            ? ""
            : ", arrivals "
                + joined(
                    scenario,
                    userClass ->
                        userClass.arrivals().toString().replaceFirst("(?<=^.{27}).{4,}", "...")));
  }

  private static void addDecimals(ObjectNode node, String name, List<BigDecimal> values) {
    values.stream().map(BigDecimal::stripTrailingZeros).forEach(node.putArray(name)::add);
  }

  private static String joined(Scenario scenario, Function<UserClass, Object> field) {
    return each(scenario, field).stream().map(Object::toString).collect(Collectors.joining(","));
  }

  private static <T> List<T> each(Scenario scenario, Function<UserClass, T> field) {
    return scenario.classes().stream().map(field).toList();
  }
}
