package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.cli.input.ArmFile;
import whittle.cli.input.BadInput;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.input.PolicySource;
import whittle.cli.input.PopulationFile;
import whittle.cli.input.StartLists;
import whittle.cli.input.Traffic;
import whittle.cli.input.Value;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.experiment.EngineType;
import whittle.experiment.Episode;
import whittle.experiment.Simulation;
import whittle.internal.episode.EpisodeStart;
import whittle.internal.random.Streams;
import whittle.internal.run.Plan;
import whittle.internal.run.Run;
import whittle.internal.run.Runner;
import whittle.internal.threads.Parallel;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** A study file, checked at every point of its grid and ready to run. */
public final class Study {
  private static final int MOST_TASKS = 1_000_000;

  private final Inputs inputs;
  private final Simulation options;
  private final Optional<Episode> episode;
  private final List<InitialState> starts;
  private final Scenario.Builder classes;
  private final List<PolicyChoice> choices;
  private final Grid grid;

  /** The values of each of arrivals, fading and bursts that is swept. */
  private final Map<Key, List<Traffic>> swept = new EnumMap<>(Key.class);

  /** By the positions of the policy and of all that changes a user's states. */
  private final Map<List<Integer>, Policy> policies = new HashMap<>();

  /** Checking a policy solves its index, so the checks wait to be run side by side. */
  private final List<Runnable> checks = new ArrayList<>();

  private final double[] work;
  private long mostBytes;

  /** Checks the whole grid, and if asked, that this JVM's heap holds each point. */
  public Study(Inputs inputs, boolean onThisHeap) {
    this.inputs = inputs;
    Simulation.Builder builder = inputs.fixedOptions(EngineType.AUTO);
    inputs.delayUsers().ifPresent(builder::delays);
    options = builder.build();
    episode = inputs.horizon();
    starts = StartLists.swept(inputs.start());
    classes =
        inputs.settings().find(Key.POPULATION).isPresent() ? Scenario.builder() : inputs.classes();
    choices = inputs.policies("whittle");
    if (choices.stream().anyMatch(PolicyChoice::isOpaque)) {
      throw new InputException(
          "policy",
          "a study keeps each policy's text, so that it can resume, and cannot keep one in Python;"
              + " use table:FILE or java:FILE, or call simulate in a loop");
    }
    grid = new Grid(describe());
    work = new double[grid.points()];
    for (int number = 0; number < work.length; number++) {
      Plan plan = plan(grid.point(number), 0, 1, fraction -> {}).plan();
      if (onThisHeap) {
        plan.requireHeap();
      }
      work[number] = plan.work() * plan.options().replications();
      mostBytes = Math.max(mostBytes, plan.bytes() + plan.sharedBytes());
    }
    Parallel.forEach(checks.size(), options.threads(), i -> checks.get(i).run());
  }

  private JsonNode describe() {
    Optional<PopulationFile> users = population();
    ObjectNode traffic = users.isPresent() ? Json.object() : readTraffic();
    // The least buffer suits any traffic; each point checks its own.
    Scenario sample =
        users
            .map(each -> each.roster().population(1).scenario())
            .orElseGet(
                () ->
                    inputs.checked(
                        (inputs.arms().isEmpty() ? classes.buffer(1) : classes).build()));
    ObjectNode fixed = describeFixed(sample, users);
    ObjectNode axes = Json.object();
    addAxis(axes, Key.POLICY, choices, choice -> describe(choice, sample.atMost()));
    addAxis(axes, Key.TIES, inputs.ties().items(), value -> Key.spell(value.choice(Ties.class)));
    addAxis(axes, Key.START, starts, InitialState::toString);
    addAxis(
        axes,
        Key.BUFFER,
        inputs.settings().get(Key.BUFFER, sample.hasQueues() ? "50" : "0").items(),
        Value::smallWhole);
    addAxis(axes, Key.ALPHA, inputs.alpha().items(), value -> plain(value.decimal()));
    addAxis(
        axes,
        Key.USERS,
        users
            .map(each -> List.of((long) each.roster().users()))
            .orElseGet(() -> inputs.sizes("1e6")),
        size -> size);

    axes.setAll(traffic);
    int replications = episode.isPresent() ? 1 : options.replications().orElse(1);
    double tasks =
        axes.valueStream().mapToDouble(JsonNode::size).reduce(replications, (a, b) -> a * b);
    Value file = inputs.settings().require(Key.SCENARIO);
    if (tasks > MOST_TASKS) {
      throw new BadInput(
          file.text(),
          String.format(Locale.ROOT, "%,.0f", tasks)
              + " tasks (grid points times replications) are not allowed; the limit is 1,000,000");
    }
    ObjectNode json =
        Json.object()
            .put("title", inputs.settings().get(Key.TITLE, "Study").text())
            .put("replications", replications);
    if (episode.isPresent()) {
      json.set(
          Grid.EPISODES,
          Json.of(
              options.replications().stream()
                  .<Object>mapToObj(count -> count)
                  .findFirst()
                  .orElse("auto")));
    }
    if (Measure.of(sample) == Measure.REWARD) {
      json.put("rewards", true);
    }
    json.set("fixed", fixed);
    return json.set("axes", axes);
  }

  /**
   * Reads arrivals, fading and bursts, sets each to its first value, and returns the axes of those
   * swept.
   */
  private ObjectNode readTraffic() {
    ObjectNode axes = Json.object();
    boolean oneClass =
        inputs.settings().find(Key.RATES).filter(rates -> rates.items().size() == 1).isPresent();
    for (Key key : Key.TRAFFIC) {
      inputs
          .settings()
          .find(key)
          .ifPresent(
              value -> {
                // With one class, a flat list cannot be one value per class.
                List<Value> values =
                    !value.alternatives().isEmpty()
                        ? value.alternatives()
                        : oneClass
                            ? value.parts().stream().map(value::with).toList()
                            : List.of(value);
                List<Traffic> read =
                    values.stream().map(each -> inputs.traffic(key, each)).toList();
                read.get(0).setting().accept(classes);
                if (read.size() > 1 || !value.alternatives().isEmpty()) {
                  swept.put(key, read);
                  addAxis(
                      axes,
                      key,
                      IntStream.range(0, read.size()).boxed().toList(),
                      i ->
                          Json.object()
                              .put("name", String.join(",", values.get(i).parts()))
                              .put("id", String.join(" | ", read.get(i).models())));
                } else if (read.get(0).models().size() > 1
                    && read.get(0).models().size()
                        != inputs.settings().get(Key.RATES, "5,10").items().size()) {
                  throw value.refuse(
                      "give one, or one per class. To sweep several, give a list of lists in the"
                          + " study, such as [[\"a\"], [\"b\"]]");
                }
              });
    }
    return axes;
  }

  private ObjectNode describeFixed(Scenario sample, Optional<PopulationFile> users) {
    ObjectNode fixed =
        Echo.addFixed(users.map(Echo::population).orElseGet(() -> Echo.classes(sample)), options);
    inputs
        .settings()
        .find(Key.CHANNELS)
        .ifPresent(channels -> fixed.put("channels", channels.whole()));
    // As text, these decimals read back digit for digit.
    for (String name :
        users.isPresent()
            ? List.<String>of()
            : sample.hasQueues() ? List.of("shares", "weights") : List.of("shares")) {
      fixed.set(
          name,
          Json.of(
              fixed.path(name).valueStream().map(number -> plain(number.decimalValue())).toList()));
    }
    Echo.addPolicySettings(fixed, inputs);
    episode.ifPresent(each -> Echo.addHorizon(fixed, each));
    Echo.addAtMost(fixed, sample);
    inputs.delayUsers().ifPresent(count -> fixed.put("delay_users", count));
    if (!sample.hasQueues() && users.isEmpty()) {
      fixed.set("arm", Json.of(inputs.arms().stream().map(ArmFile::digest).toList()));
    }
    if (!swept.isEmpty()) {
      // The sample has the first of each list, which must not name the others.
      fixed.remove(Grid.TRAFFIC);
      Key.TRAFFIC.stream()
          .filter(key -> !swept.containsKey(key))
          .forEach(
              key ->
                  inputs
                      .settings()
                      .find(key)
                      .ifPresent(
                          value ->
                              fixed.set(
                                  Key.spell(key), Json.of(inputs.traffic(key, value).models()))));
    }
    return fixed;
  }

  /** A policy from a file counts by its content. */
  private static Object describe(PolicyChoice choice, boolean atMost) {
    String cutoff = choice.tableCutoff().filter(rank -> atMost).map(rank -> ":" + rank).orElse("");
    String id =
        choice
            .tableContent()
            .map(ranks -> "table:" + Json.digest(Json.of(ranks)) + cutoff)
            .or(() -> choice.source().map(source -> "java:" + source.digest()))
            .orElse(choice.name());
    return Json.object().put("name", choice.name()).put("id", id);
  }

  private <T> void addAxis(ObjectNode axes, Key key, List<T> values, Function<T, Object> form) {
    ArrayNode axis = axes.putArray(Key.spell(key));
    Set<JsonNode> seen = new HashSet<>();
    for (T value : values) {
      JsonNode node = Json.of(form.apply(value));
      if (!seen.add(node.isObject() ? node.path("id") : node)) {
        throw inputs
            .settings()
            .require(key)
            .refuse("two of its values are the same; give each once");
      }
      axis.add(node);
    }
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  /** Returns the study's population, if it has one, with the first of its buffers. */
  public Optional<PopulationFile> population() {
    if (inputs.settings().find(Key.POPULATION).isEmpty()) {
      return Optional.empty();
    }
    for (Key key : Key.TRAFFIC) {
      Optional<Value> swept =
          inputs.settings().find(key).filter(value -> !value.alternatives().isEmpty());
      if (swept.isPresent()) {
        throw swept
            .get()
            .refuse("a population's traffic is not swept; make a study for each value");
      }
    }
    return Optional.of(
        inputs.populationFile(
            inputs
                .settings()
                .find(Key.BUFFER)
                .map(buffers -> buffers.items().get(0).smallWhole())));
  }

  private Population populationAt(Grid.Point point) {
    BigDecimal alpha = new BigDecimal(point.text("alpha"));
    int buffer = Integer.parseInt(point.text("buffer"));
    boolean hasBuffer = inputs.settings().find(Key.BUFFER).isPresent();
    if (grid.hasPopulation()) {
      return inputs.withChannels(
          inputs.populationFile(Optional.of(buffer).filter(any -> hasBuffer)).roster(), alpha);
    }
    swept.forEach(
        (key, values) -> values.get(point.position(Key.spell(key))).setting().accept(classes));
    if (grid.hasQueues() || hasBuffer) {
      classes.buffer(buffer);
    }
    return inputs.sized(classes.alpha(alpha).build(), Long.parseLong(point.text("users")));
  }

  /** Returns the policies that come from source files. */
  public List<PolicySource> sources() {
    return choices.stream().flatMap(choice -> choice.source().stream()).toList();
  }

  public Grid grid() {
    return grid;
  }

  int threads() {
    return options.threads();
  }

  /** Returns the rough cost of one of the point's tasks. */
  double work(int point) {
    return work[point];
  }

  /** Returns the heap that the largest task takes. */
  long mostBytes() {
    return mostBytes;
  }

  /** One task: its plan, and the work that gives its stored form. */
  record Planned(Plan plan, Supplier<ObjectNode> run) {}

  synchronized Planned plan(
      Grid.Point point, int replication, int threads, DoubleConsumer progress) {
    Population population = populationAt(point);
    List<Integer> positions =
        Stream.concat(Stream.of("policy", "buffer"), grid.swept().stream())
            .map(point::position)
            .toList();
    boolean unchecked = !policies.containsKey(positions);
    Policy policy =
        policies.computeIfAbsent(
            positions, key -> choices.get(key.get(0)).in(population.scenario()));
    InitialState start = starts.get(point.position("start"));
    Simulation.Builder builder =
        options.toBuilder()
            .policy(policy)
            .ties(Key.find(Ties.class, point.text("ties")).orElseThrow())
            .start(start)
            .seed(Streams.replicationSeed(point.seed(), replication))
            .threads(threads)
            .progress(progress);

    Planned planned =
        episode
            .map(each -> episodes(each.from(start), population, builder.build()))
            .orElseGet(
                () -> longRun(population, builder.replications(1).build(), replication == 0));
    if (unchecked) {
      checks.add(() -> planned.plan.options().discipline().ranksIfAny(population.scenario()));
    }
    return planned;
  }

  private static Planned longRun(Population population, Simulation own, boolean first) {
    Plan plan = Plan.forAnyHeap(population, own);
    return new Planned(
        plan,
        () -> {
          Run run = Runner.run(plan);
          return StoredUsers.add(Task.of(run, own, first).json(), run);
        });
  }

  private static Planned episodes(Episode episode, Population population, Simulation own) {
    Plan plan =
        EpisodeStart.of(
                population, own.ties(), episode.start(), episode.horizon(), episode.discount())
            .plan(own, own.policy(), own.replications());
    return new Planned(plan, () -> EpisodePoint.run(episode, population, own));
  }
}
