package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import whittle.cli.input.BadInput;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.input.Value;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.experiment.EngineType;
import whittle.internal.random.Streams;
import whittle.internal.run.Plan;
import whittle.internal.run.RunOptions;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** A study file, checked at every point of its grid and ready to run. */
public final class Study {
  private static final int MOST_TASKS = 1_000_000;
  private static final int TYPICAL_WARMUP = 256;

  private final Inputs inputs;
  private final RunOptions options;
  private final Scenario.Builder classes;
  private final List<PolicyChoice> choices;
  private final Grid grid;

  /** By the positions of the policy and the buffer. */
  private final Map<List<Integer>, Policy> policies = new HashMap<>();

  private final double[] work;
  private long mostBytes;

  /** Checks the whole grid, and if asked, that this JVM's heap holds each point. */
  public Study(Inputs inputs, boolean onThisHeap) {
    this.inputs = inputs;
    if (inputs.delayUsers().isPresent()) {
      throw inputs
          .settings()
          .find(Key.DELAYS)
          .orElseGet(() -> inputs.settings().require(Key.DELAY_USERS))
          .refuse("a study does not follow packets; use simulate --delays");
    }
    options = inputs.fixedOptions(EngineType.AUTO);
    classes = inputs.classes();
    choices = inputs.policies("whittle");
    grid = new Grid(describe());
    work = new double[grid.points()];
    for (int number = 0; number < work.length; number++) {
      Plan plan = plan(grid.point(number), 0, 1);
      if (onThisHeap) {
        plan.requireHeap();
      }
      work[number] =
          plan.nanosPerSlot() * (double) (plan.slots() + options.warmup().orElse(TYPICAL_WARMUP));
      mostBytes = Math.max(mostBytes, plan.bytes());
    }
  }

  private JsonNode describe() {
    ObjectNode fixed = Echo.addFixed(Echo.classes(classes.build()), options);
    inputs
        .settings()
        .find(Key.CHANNELS)
        .ifPresent(channels -> fixed.put("channels", channels.whole()));
    // As text, these decimals read back digit for digit.
    for (String name : List.of("shares", "weights")) {
      ArrayNode texts = Json.array();
      fixed.path(name).forEach(number -> texts.add(plain(number.decimalValue())));
      fixed.set(name, texts);
    }
    ObjectNode axes = Json.object();
    addAxis(axes, Key.POLICY, choices, Study::describe);
    addAxis(axes, Key.TIES, inputs.ties().items(), value -> Key.spell(value.choice(Ties.class)));
    addAxis(axes, Key.START, inputs.start().items(), value -> Key.spell(value.choice(Start.class)));
    addAxis(axes, Key.BUFFER, inputs.buffer().items(), Value::smallWhole);
    addAxis(axes, Key.ALPHA, inputs.alpha().items(), value -> plain(value.decimal()));
    addAxis(axes, Key.USERS, inputs.sizes("1e6"), users -> users);

    int replications = options.replications().orElse(1);
    double tasks =
        Grid.AXES.stream()
            .mapToDouble(axis -> axes.path(axis).size())
            .reduce(replications, (a, b) -> a * b);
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
    json.set("fixed", fixed);
    return json.set("axes", axes);
  }

  private static Object describe(PolicyChoice choice) {
    String id =
        choice
            .tableRanks()
            .map(ranks -> "table:" + Digest.of(Json.of(ranks)))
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

  /** Returns the plan of one task. */
  synchronized Plan plan(Grid.Point point, int replication, int threads) {
    Scenario scenario =
        classes
            .buffer(Integer.parseInt(point.text("buffer")))
            .alpha(new BigDecimal(point.text("alpha")))
            .build();
    Policy policy =
        policies.computeIfAbsent(
            Stream.of("policy", "buffer").map(point::position).toList(),
            positions -> {
              Policy found = choices.get(positions.get(0)).in(scenario);
              // Refuses the Whittle index for a class that has none.
              found.ranks(scenario);
              return found;
            });
    RunOptions own =
        options
            .copy()
            .policy(policy)
            .ties(Key.find(Ties.class, point.text("ties")).orElseThrow())
            .start(Key.find(Start.class, point.text("start")).orElseThrow())
            .seed(Streams.replicationSeed(point.seed(), replication))
            .replications(1)
            .threads(threads);
    return Plan.forAnyHeap(inputs.sized(scenario, Long.parseLong(point.text("users"))), own);
  }
}
