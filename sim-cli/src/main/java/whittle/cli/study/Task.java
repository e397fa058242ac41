package whittle.cli.study;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import whittle.cli.input.Key;
import whittle.cli.output.Json;
import whittle.internal.run.Outcome;
import whittle.internal.run.Run;

/** One finished replication of one grid point, and its stored form. */
record Task(
    long seed, long channels, String engine, double bound, boolean precise, Outcome outcome) {
  static Task of(Run run) {
    return new Task(
        run.plan().options().seed(),
        run.plan().population().channels(),
        Key.spell(run.plan().engine()),
        run.optimum().bound(),
        run.metPrecision(),
        run.outcomes().all().get(0));
  }

  ObjectNode json() {
    ObjectNode json =
        Json.object()
            .put("seed", seed)
            .put("channels", channels)
            .put("engine", engine)
            .put("bound", bound);
    json.put("precise", precise)
        .put("warmup", outcome.warmup())
        .put("slots", outcome.slots())
        .put("settled", outcome.settled());
    json.set("cost", Json.estimate(outcome.cost()));
    json.set("regret", Json.estimate(outcome.regret()));
    json.put("regret_slots", outcome.regretSlots()).put("regret_batches", outcome.regretBatches());
    ArrayNode classes = json.putArray("classes");
    outcome
        .classes()
        .forEach(
            each ->
                classes
                    .addObject()
                    .put("waiting", each.waiting())
                    .put("accepted", each.accepted())
                    .put("dropped", each.dropped()));
    return json;
  }

  static Task from(JsonNode json) {
    List<Outcome.Packets> classes = new ArrayList<>();
    for (JsonNode each : json.path("classes")) {
      classes.add(
          new Outcome.Packets(
              each.path("waiting").asDouble(),
              each.path("accepted").asDouble(),
              each.path("dropped").asDouble()));
    }
    return new Task(
        json.path("seed").asLong(),
        json.path("channels").asLong(),
        json.path("engine").asText(),
        json.path("bound").asDouble(),
        json.path("precise").asBoolean(),
        new Outcome(
            json.path("warmup").asLong(),
            json.path("slots").asLong(),
            Json.estimate(json.path("cost")),
            Json.estimate(json.path("regret")),
            json.path("regret_slots").asLong(),
            json.path("regret_batches").asInt(),
            json.path("settled").asBoolean(),
            classes));
  }
}
