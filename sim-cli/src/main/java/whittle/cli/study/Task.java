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
import whittle.internal.arm.Queue;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.users.UsersEngine;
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

  static Task of(Run run, boolean first) {
    Population population = run.plan().population();
    Simulation options = run.plan().options();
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
        ClassModel.of(population.scenario()).stream()
            .mapToDouble(
                model ->
                    model.arm() instanceof Queue queue
                        ? model.share() * queue.offered()
                        : Double.NaN)
            .sum(),
        IntStream.range(0, run.delays().size())
            .mapToObj(
                k ->
                    new Followed(
                        UsersEngine.followedUsers(population, k, options.delayUsers()),
                        run.delays().get(k).groups()))
            .toList(),
        first
            ? Analysis.cautions(population.scenario(), options.policy(), options.ties())
            : List.of());
  }

  ObjectNode json() {
    ObjectNode json =
        Json.object()
            .put("seed", seed)
            .put("channels", channels)
            .put("engine", engine)
            .put("bound", bound);
    Outcome.Signs signs = outcome.signs();
    json.put("precise", precise)
        .put("warmup", outcome.warmup())
        .put("slots", outcome.slots())
        .put("settled", signs.steady());
    json.set("cost", Json.estimate(outcome.cost()));
    json.set("regret", Json.estimate(outcome.regret()));
    json.put("regret_slots", outcome.regretSlots()).put("regret_batches", outcome.regretBatches());
    json.setAll(
        new Row()
            .with("vouched", signs.vouched())
            .with("bias", signs.bias())
            .with("liveliness", signs.liveliness())
            .with("stuck", signs.stuck())
            .with("stranded", signs.stranded())
            .with("regret_fades", signs.regretFades())
            .with("regret_share", signs.regretShare())
            .with("rounding", signs.rounding())
            .with("log10_predicted", log10Predicted)
            .with("load", load)
            .json());
    json.set("cautions", Json.of(cautions));
    ArrayNode classes = json.putArray("classes");
    for (Outcome.Averages each : outcome.classes()) {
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
    List<Outcome.Averages> classes =
        json.path("classes").valueStream().map(Task::averages).toList();
    Outcome.Signs signs =
        new Outcome.Signs(
            json.path("settled").asBoolean(),
            json.path("vouched").asBoolean(),
            json.path("bias").asDouble(0),
            json.path("liveliness")
                .asDouble(json.path("cost").path("high").asDouble(1) > 0 ? 1 : 0),
            json.path("stuck").asBoolean(),
            json.path("stranded").asBoolean(),
            json.path("regret_fades").asBoolean(),
            json.path("regret_share").asDouble(Double.NaN),
            json.path("rounding").asDouble(1e-4 * Math.abs(bound)));
    return new Task(
        json.path("seed").asLong(),
        json.path("channels").asLong(),
        json.path("engine").asText(),
        bound,
        json.path("precise").asBoolean(),
        new Outcome(
            json.path("warmup").asLong(),
            json.path("slots").asLong(),
            Json.estimate(json.path("cost")),
            Json.estimate(json.path("regret")),
            json.path("regret_slots").asLong(),
            json.path("regret_batches").asInt(),
            signs,
            classes,
            List.of()),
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

  private static Outcome.Averages averages(JsonNode json) {
    ToDoubleFunction<String> number = name -> json.path(name).asDouble(Double.NaN);
    return new Outcome.Averages(
        json.path("waiting").asDouble(),
        json.path("accepted").asDouble(),
        json.path("dropped").asDouble(),
        number.applyAsDouble("served"),
        number.applyAsDouble("wasted"),
        number.applyAsDouble("folded"),
        number.applyAsDouble("drops"),
        new Outcome.Errors(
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
