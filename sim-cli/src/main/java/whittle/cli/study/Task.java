package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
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
 * evidence, and reads as a run that showed no such trouble.
 *
 * @param log10Predicted the transform's gap, in replication 0 if its own is unresolved; or NaN
 * @param load the mean packets offered per user and slot; NaN for arms
 * @param delays by class, if packets were followed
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
    List<Followed> delays) {
  /** One class's followed users, and their packets batch by batch. */
  record Followed(int users, List<DelayCounts> batches) {}

  static Task of(Run run, boolean predict) {
    Population population = run.plan().population();
    Simulation options = run.plan().options();
    return new Task(
        options.seed(),
        population.channels(),
        Key.spell(run.plan().engine()),
        run.outcomes().bound(),
        run.metPrecision(),
        run.outcomes().all().get(0),
        predict && run.outcomes().gap().isEmpty()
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
            .toList());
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
    ArrayNode classes = json.putArray("classes");
    for (Outcome.Averages each : outcome.classes()) {
      ObjectNode node =
          new Row()
              .with("waiting", each.waiting())
              .with("accepted", each.accepted())
              .with("dropped", each.dropped())
              .with("served", each.served())
              .with("wasted", each.wasted())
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
        json.path("classes")
            .valueStream()
            .map(
                each ->
                    new Outcome.Averages(
                        each.path("waiting").asDouble(),
                        each.path("accepted").asDouble(),
                        each.path("dropped").asDouble(),
                        each.path("served").asDouble(Double.NaN),
                        each.path("wasted").asDouble(Double.NaN)))
            .toList();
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
            classes),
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
            .toList());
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
