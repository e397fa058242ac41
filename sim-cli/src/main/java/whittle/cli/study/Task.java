package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import whittle.cli.input.Key;
import whittle.cli.output.Json;
import whittle.cli.output.Row;
import whittle.experiment.Analysis;
import whittle.experiment.Simulation;
import whittle.internal.arm.ClassModel;
import whittle.internal.diagnostics.Absorption;
import whittle.internal.diagnostics.EventRate;
import whittle.internal.diagnostics.Evidence;
import whittle.internal.diagnostics.InitialBias;
import whittle.internal.diagnostics.RareRegret;
import whittle.internal.diagnostics.RegretIdentity;
import whittle.internal.diagnostics.RunLength;
import whittle.internal.engine.DelayCounts;
import whittle.internal.measure.Measurements;
import whittle.internal.run.Outcome;
import whittle.internal.run.Run;
import whittle.model.Population;

/**
 * One finished replication of one grid point, and its stored form. Format 1 has none of the later
 * evidence, and reads as a run that showed no such trouble. Formats 1 and 2 have no errors by
 * class, so their intervals need several replications, and their drop rates have none.
 *
 * @param log10Predicted the transform's gap, in replication 0 if its own is unresolved; or NaN
 * @param load the mean packets offered per user and slot; NaN for arms
 * @param delays by class, if packets were followed
 * @param cautions about the policy in this scenario, in replication 0
 */
record Task(
    long seed,
    long channels,
    String engine,
    double bound,
    boolean precise,
    Outcome outcome,
    double log10Predicted,
    double load,
    List<Followed> delays,
    List<String> cautions) {
  /** One class's followed users, and their packets batch by batch. */
  record Followed(int users, List<DelayCounts> batches) {}

  static Task of(Run run, Simulation options, boolean first) {
    Population population = run.plan().population();
    return new Task(
        options.seed(),
        population.channels(),
        Key.spell(run.plan().engine()),
        run.outcomes().bound(),
        run.metPrecision(),
        run.outcomes().all().get(0),
        first && run.outcomes().gap().isEmpty()
            ? Analysis.predictedGap(population, options.policy(), options.ties()).orElse(Double.NaN)
            : Double.NaN,
        load(population),
        IntStream.range(0, run.delays().size())
            .mapToObj(k -> new Followed(run.plan().followedUsers(k), run.delays().get(k).groups()))
            .toList(),
        first
            ? Analysis.cautions(population.scenario(), options.policy(), options.ties())
            : List.of());
  }

  static double load(Population population) {
    return !population.scenario().hasQueues()
        ? Double.NaN
        : ClassModel.inTurn(population.scenario()).stream()
            .mapToDouble(model -> model.share() * model.arm().offered())
            .sum();
  }

  ObjectNode json() {
    ObjectNode json =
        Json.object()
            .put("seed", seed)
            .put("channels", channels)
            .put("engine", engine)
            .put("bound", bound);
    Measurements measured = outcome.measured();
    Evidence evidence = outcome.evidence();
    json.put("precise", precise)
        .put("warmup", measured.warmup())
        .put("slots", measured.slots())
        .put("settled", evidence.length().steady());
    json.set("cost", Json.estimate(measured.cost()));
    json.set("regret", Json.estimate(measured.regret()));
    json.put("regret_slots", measured.regretSlots())
        .put("regret_batches", measured.regretBatches());
    json.setAll(
        new Row()
            .with("vouched", evidence.length().relaxedInWarmup())
            .with("bias", evidence.bias().standardErrors())
            .with("liveliness", evidence.events().changeShare())
            .with("stuck", evidence.absorption().byChance())
            .with("stranded", evidence.identity().stranded())
            .with("regret_fades", evidence.rareRegret().fades())
            .with("regret_share", evidence.rareRegret().predictedShare())
            .with("rounding", evidence.identity().rounding())
            .with("log10_predicted", log10Predicted)
            .with("load", load)
            .json());
    json.set("cautions", Json.of(cautions));
    ArrayNode classes = json.putArray("classes");
    for (Measurements.Averages each : measured.classes()) {
      ObjectNode node =
          new Row()
              .with("waiting", each.waiting())
              .with("accepted", each.accepted())
              .with("dropped", each.dropped())
              .with("served", each.served())
              .with("wasted", each.wasted())
              .with("folded", each.folded())
              .with("drops", each.drops())
              .with("waiting_stderr", each.errors().waiting())
              .with("delay_stderr", each.errors().delay())
              .with("drop_rate_stderr", each.errors().dropRate())
              .with("batches", each.errors().samples())
              .with("dropping_batches", each.errors().dropping())
              .json();
      if (!delays.isEmpty()) {
        Followed followed = delays.get(classes.size());
        node.put("followed", followed.users)
            .putArray("delays")
            .addAll(followed.batches.stream().map(Task::json).toList());
      }
      classes.add(node);
    }
    return json;
  }

  private static JsonNode json(DelayCounts counts) {
    return new Row()
        .with("slots", counts.packets().keySet())
        .with("packets", counts.packets().values())
        .with("sum", counts.sum())
        .with("longest", counts.longest())
        .with("waiting", counts.waiting())
        .with("oldest_waiting", counts.oldestWaiting())
        .json();
  }

  static Task from(JsonNode json) {
    double bound = json.path("bound").asDouble();
    List<Measurements.Averages> classes =
        json.path("classes").valueStream().map(Task::averages).toList();
    Evidence evidence =
        new Evidence(
            new InitialBias(json.path("bias").asDouble(0)),
            new RunLength(json.path("settled").asBoolean(), json.path("vouched").asBoolean()),
            new EventRate(
                json.path("liveliness")
                    .asDouble(json.path("cost").path("high").asDouble(1) > 0 ? 1 : 0)),
            new Absorption(json.path("stuck").asBoolean()),
            new RegretIdentity(
                json.path("stranded").asBoolean(),
                json.path("rounding").asDouble(1e-4 * Math.abs(bound))),
            new RareRegret(
                json.path("regret_fades").asBoolean(),
                json.path("regret_share").asDouble(Double.NaN)));
    return new Task(
        json.path("seed").asLong(),
        json.path("channels").asLong(),
        json.path("engine").asText(),
        bound,
        json.path("precise").asBoolean(),
        new Outcome(
            new Measurements(
                json.path("warmup").asLong(),
                json.path("slots").asLong(),
                Json.estimate(json.path("cost")),
                Json.estimate(json.path("regret")),
                json.path("regret_slots").asLong(),
                json.path("regret_batches").asInt(),
                classes,
                List.of()),
            evidence),
        json.path("log10_predicted").asDouble(Double.NaN),
        json.path("load").asDouble(Double.NaN),
        json.path("classes")
            .valueStream()
            .filter(each -> each.has("delays"))
            .map(
                each ->
                    new Followed(
                        each.path("followed").asInt(),
                        each.path("delays").valueStream().map(Task::counts).toList()))
            .toList(),
        json.path("cautions").valueStream().map(JsonNode::asText).toList());
  }

  private static Measurements.Averages averages(JsonNode json) {
    ToDoubleFunction<String> number = name -> json.path(name).asDouble(Double.NaN);
    return new Measurements.Averages(
        json.path("waiting").asDouble(),
        json.path("accepted").asDouble(),
        json.path("dropped").asDouble(),
        number.applyAsDouble("served"),
        number.applyAsDouble("wasted"),
        number.applyAsDouble("folded"),
        number.applyAsDouble("drops"),
        new Measurements.Errors(
            number.applyAsDouble("waiting_stderr"),
            number.applyAsDouble("delay_stderr"),
            number.applyAsDouble("drop_rate_stderr"),
            json.path("batches").asInt(),
            json.path("dropping_batches").asInt()));
  }

  private static DelayCounts counts(JsonNode json) {
    SortedMap<Long, Long> packets = new TreeMap<>();
    for (int i = 0; i < json.path("slots").size(); i++) {
      packets.put(json.path("slots").path(i).asLong(), json.path("packets").path(i).asLong());
    }
    return new DelayCounts(
        packets,
        json.path("sum").asDouble(),
        json.path("longest").asLong(),
        json.path("waiting").asLong(),
        json.path("oldest_waiting").asLong());
  }
}
