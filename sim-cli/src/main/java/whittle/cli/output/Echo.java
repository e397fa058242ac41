package whittle.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import whittle.cli.input.ArmFile;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.input.PopulationFile;
import whittle.cli.text.Texts;
import whittle.experiment.Episode;
import whittle.experiment.Simulation;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.Scenario;
import whittle.model.UserClass;

/**
 * Records the inputs that repeat a run, under their flags' names. What came from a file is recorded
 * itself, so the record outlives the file.
 */
public final class Echo {
  private static final int MOST_STATES_RECORDED = 100;
  private static final Pattern LONG_DECIMAL = Pattern.compile("\\d\\.\\d{9,}(E-\\d+)?");

  private Echo() {}

  /** Returns the classes alone. */
  public static ObjectNode classes(Scenario scenario) {
    ObjectNode node = Json.object();
    if (!scenario.hasQueues()) {
      addDecimals(node, "shares", each(scenario, UserClass::share));
      return node;
    }
    node.set("rates", Json.of(each(scenario, UserClass::rate)));
    addDecimals(node, "shares", each(scenario, UserClass::share));
    addDecimals(node, "weights", each(scenario, UserClass::weight));
    node.set("arrivals", Json.of(each(scenario, userClass -> userClass.arrivals().toString())));
    if (scenario.hasLinks()) {
      node.set("fading", Json.of(each(scenario, userClass -> userClass.fading().toString())));
      node.set("bursts", Json.of(each(scenario, userClass -> userClass.bursts().toString())));
    }
    return node;
  }

  /** Returns a population by its digest, with the flags that stood for its columns. */
  public static ObjectNode population(PopulationFile file) {
    ObjectNode node = Json.object();
    Scenario scenario = file.roster().population(1).scenario();
    node.putObject("population")
        .put("digest", file.digest())
        .put("users", file.roster().users())
        .put("classes", scenario.classes().size())
        .put("of", scenario.hasQueues() ? "queues" : "arms");
    file.flags().forEach(node::put);
    return node;
  }

  /** A small arm is recorded whole, and every arm by its digest. */
  private static JsonNode arm(ArmFile file) {
    ObjectNode node =
        Json.object()
            .put("title", file.title())
            .put("states", file.arm().states())
            .put("digest", file.digest());
    try {
      StringWriter text = new StringWriter();
      if (file.arm().states() <= MOST_STATES_RECORDED) {
        file.writeTo(text);
        node.set("content", Json.parse(text.toString().getBytes(StandardCharsets.UTF_8)));
      }
      return node;
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Returns the scenario as it was given, before any rounding to whole users. */
  public static ObjectNode scenario(Inputs inputs, Scenario scenario) {
    Optional<PopulationFile> file = inputs.populationFile();
    ObjectNode node = file.map(Echo::population).orElseGet(() -> classes(scenario));
    if (scenario.hasQueues()) {
      node.put("buffer", scenario.buffer());
    } else if (file.isEmpty()) {
      node.putArray("arm").addAll(inputs.arms().stream().map(Echo::arm).toList());
    }
    addPolicySettings(node, inputs);
    addAtMost(node, scenario);
    inputs
        .settings()
        .find(Key.CHANNELS)
        .ifPresentOrElse(
            channels -> node.put("channels", channels.whole()),
            () -> node.put("alpha", inputs.alpha().decimal()));
    return node;
  }

  /** Adds those settings of built-in policies that were given. */
  public static void addPolicySettings(ObjectNode node, Inputs inputs) {
    inputs.window().ifPresent(window -> node.put("window", window));
    inputs.lookahead().ifPresent(slots -> node.put("lookahead", slots));
  }

  /** Adds an episode's horizon and discount, in place of the long run's slots and warm-up. */
  public static ObjectNode addHorizon(ObjectNode node, Episode episode) {
    node.remove(List.of("slots", "warmup"));
    return node.put("horizon", episode.horizon()).put("discount", episode.discount());
  }

  /** Adds its start too. */
  public static ObjectNode addEpisode(ObjectNode node, Episode episode) {
    return addHorizon(node, episode).put("start", episode.start().toString());
  }

  /** Returns an episode in one line. */
  public static String describe(Episode episode, Scenario scenario) {
    return Texts.count(episode.horizon())
        + (episode.horizon() == 1 ? " slot from " : " slots from ")
        + describe(episode.start(), scenario)
        + (episode.discount() < 1 ? ", discount " + Texts.number(episode.discount(), 9) : "");
  }

  /** Returns a start in a few words. A population's own come before it. */
  public static String describe(InitialState start, Scenario scenario) {
    return scenario.roster().filter(Roster::hasStarts).isPresent()
        ? "the users' own states"
        : shorten(start.toString());
  }

  /** Returns the users and channels, and the scenario, in one line. */
  public static String describe(Population population) {
    return Texts.count(population.users())
        + " users, "
        + Texts.count(population.channels())
        + " channels, "
        + describe(population.scenario());
  }

  /** Adds the flag if it is on, so that other runs and studies keep their records and keys. */
  public static void addAtMost(ObjectNode node, Scenario scenario) {
    if (scenario.atMost()) {
      node.put("at_most", true);
    }
  }

  /** Returns the scenario, with the number of users if one was given. */
  public static ObjectNode scenarioIfSized(Inputs inputs, Scenario scenario) {
    ObjectNode node = scenario(inputs, scenario);
    inputs.settings().find(Key.USERS).ifPresent(users -> node.put("users", users.whole()));
    return node;
  }

  /** Adds the options that a study cannot vary, and that change results. */
  public static ObjectNode addFixed(ObjectNode node, Simulation options) {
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
  public static ObjectNode addOptions(ObjectNode node, Simulation options) {
    return addFixed(node, options)
        .put("ties", Key.spell(options.ties()))
        .put("start", options.initialState().toString());
  }

  /**
   * Adds the order of each policy table's rows, with its cut-off if that counts, and each source.
   */
  public static ObjectNode addOwnPolicies(ObjectNode node, List<PolicyChoice> policies) {
    for (PolicyChoice policy : policies) {
      policy
          .tableContent()
          .ifPresent(
              ranks -> node.withObjectProperty("policy_tables").set(policy.name(), Json.of(ranks)));
      policy
          .tableCutoff()
          .filter(cutoff -> node.has("at_most"))
          .ifPresent(
              cutoff -> node.withObjectProperty("policy_cutoffs").put(policy.name(), cutoff));
      policy
          .source()
          .ifPresent(
              source ->
                  node.withObjectProperty("policy_sources")
                      .putObject(policy.name())
                      .put("digest", source.digest())
                      .put("text", source.text()));
    }
    return node;
  }

  /** Returns the scenario in one line. */
  public static String describe(Scenario scenario) {
    String alpha =
        "alpha " + (scenario.atMost() ? "at most " : "") + Texts.number(scenario.alpha());
    return kinds(scenario) + ", " + alpha + traffic(scenario);
  }

  /** Likewise without its channels. */
  public static String describeUsers(Scenario scenario) {
    return kinds(scenario) + traffic(scenario);
  }

  private static String kinds(Scenario scenario) {
    String buffer = scenario.hasQueues() ? ", buffer " + scenario.buffer() : "";
    if (scenario.roster().isPresent()) {
      int classes = scenario.classes().size();
      return Texts.count(classes)
          + (classes > 1 ? " kinds of " : " kind of ")
          + (scenario.hasQueues() ? "queue" : "arm")
          + buffer;
    }
    return scenario.hasQueues()
        ? "rates " + joined(scenario, UserClass::rate) + buffer
        : "arms of "
            + joined(scenario, userClass -> userClass.arm().orElseThrow().states())
            + " states";
  }

  private static String traffic(Scenario scenario) {
    return !scenario.hasQueues() || scenario.roster().isPresent()
        ? ""
        : unless(scenario, "arrivals", Echo::arrivals, ArrivalLaw.uniform())
            + unless(scenario, "fading", Echo::fading, Fading.none())
            + unless(scenario, "bursts", Echo::bursts, Bursts.none());
  }

  private static String arrivals(UserClass queue) {
    String law = queue.arrivals().toString();
    return withMean(
        law,
        law.startsWith("pmf:") && queue.bursts().whileOn().isEmpty(),
        queue.arrivals().mean(queue.rate()));
  }

  private static String fading(UserClass queue) {
    String model = queue.fading().toString();
    return withMean(model, model.startsWith("markov:"), queue.fading().meanRate(queue.rate()));
  }

  private static String bursts(UserClass queue) {
    Bursts source = queue.bursts();
    double on = source.comingOn() / (source.comingOn() + source.goingOff());
    return withMean(
        source.toString(), source.whileOn().isPresent(), on * queue.arrivals().mean(queue.rate()));
  }

  /** A law of the kind that is fitted to a file shows its mean, so that a misreading is seen. */
  private static String withMean(String model, boolean fitted, double mean) {
    return shorten(model) + (fitted ? " (mean " + Texts.number(mean, 4) + ")" : "");
  }

  /** Names the classes' models, unless all have the default. */
  private static String unless(
      Scenario scenario, String name, Function<UserClass, String> field, Object usual) {
    List<String> models = each(scenario, field);
    return models.stream().allMatch(usual.toString()::equals)
        ? ""
        : ", "
            + name
            + " "
            + (models.stream().distinct().count() == 1 ? models.get(0) : String.join(",", models));
  }

  /** Keeps three digits of each probability, and the beginning of a long list. */
  public static String shorten(String model) {
    return LONG_DECIMAL
        .matcher(model)
        .replaceAll(found -> Texts.number(Double.parseDouble(found.group()), 3))
        .replaceFirst("(?<=^.{77}).{4,}", "...");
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
