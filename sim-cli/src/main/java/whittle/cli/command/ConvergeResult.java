package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.input.Key;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Texts;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.ConvergenceResult.Verdict;
import whittle.experiment.SimulationResult;
import whittle.internal.run.RunOptions;
import whittle.internal.theory.Assumptions;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;

/** What converge prints and draws. */
record ConvergeResult(
    Scenario scenario,
    RunOptions options,
    int replications,
    Map<String, ConvergenceResult> policies,
    ObjectNode inputs)
    implements Result {

  @Override
  public String table() {
    StringBuilder text = new StringBuilder(Echo.describe(scenario));
    text.append("; ")
        .append(replications)
        .append(" replications from ")
        .append(Key.spell(options.start()))
        .append("; 95% intervals\n\n");
    text.append(Tables.text(eachRow(this::shortRow))).append('\n');
    policies.forEach(
        (name, result) -> {
          text.append(Texts.printable(name)).append(": ").append(words(result.verdict()));
          result
              .distanceSlope()
              .ifPresent(slope -> text.append("; distance slope ").append(Texts.interval(slope)));
          text.append("\n  ").append(result.reason()).append('\n');
        });
    return text.toString();
  }

  private Row shortRow(String policy, ConvergenceResult.Row row) {
    String late = row.neverArrived() > 0 ? " (" + row.neverArrived() + " never)" : "";
    return new Row()
        .with("policy", policy)
        .with("users", row.users())
        .with("bound", row.simulation().bound())
        .with("cost", Texts.interval(row.simulation().cost()))
        .with("gap", Texts.gap(row.simulation().gap()))
        .with("distance", row.distance().map(Texts::interval).orElse("no limit"))
        .with(
            "hitting time",
            row.hittingTime().map(time -> Texts.interval(time) + late).orElse("never"));
  }

  private static String words(Verdict verdict) {
    return switch (verdict) {
      case CONVERGES -> "converges to its fluid limit";
      case DOES_NOT_CONVERGE -> "DOES NOT CONVERGE to the fluid limit";
      case UNDECIDED -> "no verdict";
    };
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("converge");
    json.set("inputs", inputs);
    json.putArray("rows").addAll(eachRow(ConvergeResult::jsonRow));
    ConvergenceResult first = policies.values().iterator().next();
    json.set("distance_slope", Json.number(first.distanceSlope().orElse(Texts.NO_ESTIMATE).mean()));
    ArrayNode verdicts = json.putArray("verdicts");
    policies.forEach(
        (name, result) ->
            verdicts
                .addObject()
                .put("policy", name)
                .put("verdict", Key.spell(result.verdict()))
                .put("reason", result.reason())
                .set("distance_slope", Json.estimate(result.distanceSlope())));
    json.set("warnings", Json.of(warnings()));
    return json;
  }

  private static ObjectNode jsonRow(String policy, ConvergenceResult.Row row) {
    ObjectNode node = facts(policy, row).json();
    node.set("cost", Json.estimate(row.simulation().cost()));
    node.set("gap", Json.gap(row.simulation().gap()));
    node.set("distance", Json.estimate(row.distance()));
    node.set("path_distance", Json.estimate(row.pathDistance()));
    node.set("hitting_time", Json.estimate(row.hittingTime()));
    return node;
  }

  @Override
  public List<Row> csv() {
    return eachRow(
        (policy, row) ->
            facts(policy, row)
                .withEstimate("cost", row.simulation().cost())
                .withEstimate("gap", row.simulation().gap())
                .with("gap_resolved", row.simulation().gap().isPresent())
                .withEstimate("distance", row.distance())
                .withEstimate("path_distance", row.pathDistance())
                .withEstimate("hitting_time", row.hittingTime()));
  }

  private static Row facts(String policy, ConvergenceResult.Row row) {
    SimulationResult run = row.simulation();
    return new Row()
        .with("policy", policy)
        .with("users", row.users())
        .with("engine", Key.spell(run.engine()))
        .with("slots", run.slots())
        .with("settled", run.settled())
        .with("never_arrived", row.neverArrived())
        .with("bound", run.bound());
  }

  @Override
  public List<String> warnings() {
    List<String> warnings =
        new ArrayList<>(
            Assumptions.of(scenario, RelaxedOptimum.of(scenario, options.ties())).notes());
    List<String> unsettled =
        eachRow((policy, row) -> row.simulation().settled() ? "" : policy + " at " + row.users());
    unsettled.removeIf(String::isEmpty);
    if (!unsettled.isEmpty()) {
      warnings.add(
          "These runs have not settled, so use more --slots or a longer --warmup: "
              + String.join(", ", unsettled)
              + ".");
    }
    if (!metPrecision()) {
      warnings.add(
          "The precision was not reached in every row: it would take more than 1e9 slots.");
    }
    return warnings;
  }

  private boolean metPrecision() {
    double wanted = options.precision().orElse(Double.POSITIVE_INFINITY);
    return !eachRow((policy, row) -> row.simulation().cost().halfWidth() > wanted).contains(true);
  }

  @Override
  public boolean held() {
    return metPrecision()
        && policies.values().stream()
            .noneMatch(result -> result.verdict() == Verdict.DOES_NOT_CONVERGE);
  }

  Figure figure() {
    Chart cost = new Chart("Cost", Axis.USERS, Axis.COST);
    Chart gap = new Chart("Gap to the bound, where resolved", Axis.USERS, Axis.GAP);
    Chart distance =
        new Chart("Distance to the fluid limit", Axis.USERS, Axis.log("steady mean L1 distance"));
    Chart hitting =
        new Chart("Hitting time, where every run arrived", Axis.USERS, Axis.linear("slots"));
    policies.forEach(
        (name, result) -> {
          for (ConvergenceResult.Row row : result.rows()) {
            double users = (double) row.users();
            cost.measured(name).add(users, row.simulation().cost());
            gap.measured(name).add(users, row.simulation().gap().orElse(Texts.NO_ESTIMATE));
            distance.measured(name).add(users, row.distance().orElse(Texts.NO_ESTIMATE));
            hitting
                .measured(name)
                .add(
                    users,
                    row.hittingTime()
                        .filter(time -> row.neverArrived() == 0)
                        .orElse(Texts.NO_ESTIMATE));
          }
        });
    policies
        .values()
        .iterator()
        .next()
        .rows()
        .forEach(
            row -> cost.reference("bound").add((double) row.users(), row.simulation().bound()));
    return new Figure("converge", "Convergence as N grows", cost, gap, distance, hitting);
  }

  private <T> List<T> eachRow(BiFunction<String, ConvergenceResult.Row, T> form) {
    List<T> rows = new ArrayList<>();
    policies.forEach(
        (name, result) -> result.rows().forEach(row -> rows.add(form.apply(name, row))));
    return rows;
  }
}
