package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import whittle.cli.input.Key;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Texts;
import whittle.experiment.EngineType;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.experiment.SimulationResult.Delays;
import whittle.internal.run.Plan;
import whittle.internal.run.Run;
import whittle.internal.theory.Assumptions;
import whittle.model.Population;

/** What simulate prints. */
final class SimulateResult implements Result {
  private final Run run;
  private final Plan plan;
  private final Population population;
  private final SimulationResult result;
  private final ObjectNode inputs;

  SimulateResult(Run run, ObjectNode inputs) {
    this.run = run;
    this.plan = run.plan();
    this.population = plan.population();
    this.result = run.result();
    this.inputs = inputs;
  }

  @Override
  public String table() {
    String kernel =
        result.engine() == EngineType.USERS ? ", " + Key.spell(result.kernel()) + " kernel" : "";
    Row summary =
        new Row()
            .with(
                "policy",
                plan.options().policy() + ", " + Key.spell(plan.options().ties()) + " ties")
            .with(
                "system",
                Texts.count(population.users())
                    + " users, "
                    + Texts.count(population.channels())
                    + " channels, "
                    + Echo.describe(population.scenario()))
            .with("cost", Texts.interval(result.cost()) + " per user (95% interval)")
            .with("bound", result.bound())
            .with(
                "gap",
                Texts.gap(result.gap())
                    + (result.gap().isEmpty() ? " (regret was seen in too few slots)" : ""))
            .with(
                "slots",
                (plan.replications() > 1 ? plan.replications() + " x " : "")
                    + Texts.count(result.slots())
                    + " after "
                    + Texts.count(result.warmup())
                    + " of warm-up")
            .with(
                "speed",
                Texts.number(nanosPerUserSlot(), 3)
                    + " ns per user and slot, "
                    + Texts.number(result.seconds(), 3)
                    + " s ("
                    + Key.spell(result.engine())
                    + " engine"
                    + kernel
                    + ")");
    List<Row> classes = new ArrayList<>();
    List<Row> delays = new ArrayList<>();
    for (ClassResult each : result.classes()) {
      int number = classes.size() + 1;
      classes.add(new Row().with("class", number).withAll(averages(each)));
      each.delays()
          .ifPresent(
              found -> delays.add(new Row().with("class", number).withAll(delays(found, ""))));
    }
    return Tables.list(summary)
        + "\n"
        + Tables.text(classes)
        + (delays.isEmpty() ? "" : "\nPacket delay in slots:\n" + Tables.text(delays));
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("simulate");
    json.set("inputs", inputs);
    json.setAll(facts().json());
    json.set("cost", Json.estimate(result.cost()));
    json.set("gap", Json.gap(result.gap()));
    ArrayNode classes = json.putArray("classes");
    for (ClassResult each : result.classes()) {
      ObjectNode node = averages(each).json();
      each.delays().ifPresent(found -> node.set("delay", delays(found, "").json()));
      classes.add(node);
    }
    json.set("timing", timing().json());
    json.set("warnings", Json.of(warnings()));
    return json;
  }

  @Override
  public List<Row> csv() {
    return IntStream.range(0, result.classes().size()).mapToObj(this::csvRow).toList();
  }

  private Row csvRow(int userClass) {
    ClassResult each = result.classes().get(userClass);
    Row row =
        new Row()
            .with("class", userClass + 1)
            .withAll(averages(each))
            .with("users", population.users())
            .with("class_users", each.users());
    each.delays().ifPresent(found -> row.withAll(delays(found, "delay_")));
    return row.with("policy", plan.options().policy().name())
        .withAll(facts())
        .withEstimate("cost", result.cost())
        .withEstimate("gap", result.gap())
        .with("gap_resolved", result.gap().isPresent())
        .withAll(timing());
  }

  @Override
  public List<String> warnings() {
    List<String> warnings =
        new ArrayList<>(Assumptions.of(population.scenario(), run.optimum()).notes());
    if (!result.settled()) {
      warnings.add(
          "The run has not settled: its cost still drifts, or the run is too short to tell, so the"
              + " intervals may be too narrow. Use more --slots or a longer --warmup.");
    }
    if (!run.metPrecision()) {
      warnings.add("The precision was not reached: it would take more than 1e9 slots.");
    }
    for (int k = 0; k < result.classes().size(); k++) {
      int number = k + 1;
      result
          .classes()
          .get(k)
          .delays()
          .filter(
              delays ->
                  delays.waiting() > 0 && !(delays.oldestWaiting() <= Math.max(delays.max(), 1)))
          .ifPresent(
              delays ->
                  warnings.add(
                      "Class "
                          + number
                          + " has packets that have waited "
                          + delays.oldestWaiting()
                          + " slots, longer than any that was sent. Its percentiles leave them"
                          + " out."));
    }
    return warnings;
  }

  @Override
  public boolean held() {
    return run.metPrecision();
  }

  private Row facts() {
    return new Row()
        .with("users", population.users())
        .with("channels", population.channels())
        .with("engine", Key.spell(result.engine()))
        .with("kernel", Key.spell(result.kernel()))
        .with("slots", result.slots())
        .with("warmup", result.warmup())
        .with("replications", plan.replications())
        .with("settled", result.settled())
        .with("bound", result.bound());
  }

  private Row timing() {
    return new Row().with("seconds", result.seconds()).with("ns_per_user_slot", nanosPerUserSlot());
  }

  private double nanosPerUserSlot() {
    return 1e9
        * result.seconds()
        / (double) population.users()
        / (double) result.slots()
        / plan.replications();
  }

  private static Row averages(ClassResult each) {
    return new Row()
        .with("users", each.users())
        .with("mean_queue", each.meanQueue())
        .with("mean_delay", each.meanDelay())
        .with("drop_rate", each.dropRate());
  }

  private static Row delays(Delays delays, String prefix) {
    return new Row()
        .with(prefix + "mean", delays.mean())
        .with(prefix + "p50", delays.p50())
        .with(prefix + "p95", delays.p95())
        .with(prefix + "p99", delays.p99())
        .with(prefix + "p999", delays.p999())
        .with(prefix + "max", delays.max())
        .with(prefix + "users", delays.users())
        .with(prefix + "packets", delays.packets())
        .with(prefix + "waiting", delays.waiting())
        .with(prefix + "oldest_waiting", delays.oldestWaiting());
  }
}
