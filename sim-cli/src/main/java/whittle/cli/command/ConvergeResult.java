package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.figure.GapCharts;
import whittle.cli.input.Key;
import whittle.cli.output.Doubts;
import whittle.cli.output.Echo;
import whittle.cli.output.GapTexts;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.Gap;
import whittle.experiment.Simulation;
import whittle.experiment.SimulationResult;
import whittle.model.Scenario;

/** What converge prints and draws. */
record ConvergeResult(
    Scenario scenario,
    Simulation options,
    int replications,
    Map<String, ConvergenceResult> policies,
    ObjectNode inputs)
    implements Result, Drawn {

  @Override
  public String table() {
    StringBuilder text = new StringBuilder(Echo.describe(scenario));
    text.append("; ")
        .append(replications)
        .append(" replications from ")
        .append(Echo.describe(options.initialState(), scenario))
        .append("; 95% intervals\n\n");
    text.append(Tables.text(eachRow(this::shortRow))).append('\n');
    return text + conclusions().text(Measure.of(scenario), Analysis.bound(scenario));
  }

  private Conclusions conclusions() {
    List<Conclusions.OfPolicy> all = new ArrayList<>();
    policies.forEach(
        (name, result) ->
            all.add(
                new Conclusions.OfPolicy(
                    name,
                    result.distanceSlope(),
                    result.verdict(),
                    result.reason(),
                    result.law())));
    return new Conclusions(all);
  }

  private Row shortRow(String policy, ConvergenceResult.Row row) {
    SimulationResult run = row.simulation();
    Measure measure = Measure.of(scenario);
    String late = row.neverArrived() > 0 ? " (" + row.neverArrived() + " never)" : "";
    return new Row()
        .with("policy", policy)
        .with("users", row.users())
        .with("bound", measure.shown(run.bound()))
        .with(measure.label(), Texts.interval(measure.shown(run.cost())))
        .with(
            "gap",
            run.gap()
                .map(Texts::interval)
                .orElseGet(
                    () ->
                        GapTexts.of(row.gap())
                            + (row.gap().method() == Gap.Method.TILTED ? " tilted" : "")))
        .with("distance", row.distance().map(Texts::interval).orElse("no limit"))
        .with(
            "hitting time",
            row.hittingTime().map(time -> Texts.interval(time) + late).orElse("never"))
        .with("", Doubts.note(run.settled(), run.gapByDifference()));
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("converge");
    json.set("inputs", inputs);
    json.putArray("rows").addAll(eachRow(ConvergeResult::jsonRow));
    conclusions().addTo(json);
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
    return GapTexts.addGap(node, "gap_method", row.gap())
        .put("gap_estimator", Doubts.estimator(row.simulation().gapByDifference()));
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
                .withEstimate("hitting_time", row.hittingTime())
                .withAll(GapTexts.columns("gap_method", row.gap()))
                .with("gap_estimator", Doubts.estimator(row.simulation().gapByDifference())));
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
        new ArrayList<>(Analysis.relaxed(scenario, options.ties()).conditions().notes());
    List<String> unsettled =
        eachRow((policy, row) -> row.simulation().settled() ? "" : policy + " at " + row.users());
    unsettled.removeIf(String::isEmpty);
    if (!unsettled.isEmpty()) {
      warnings.add(
          "These runs have not settled: "
              + String.join(", ", unsettled)
              + ". Their reasons: "
              + Doubts.explain(
                  eachRow((policy, row) -> row.simulation().doubts()).stream()
                      .flatMap(List::stream)
                      .toList()));
    }
    if (!metPrecision()) {
      warnings.add(
          "The precision was not reached in every row: it would take more than 1e9 slots, or the"
              + " run does not settle.");
    }
    policies.forEach(
        (name, result) ->
            Stream.concat(
                    result.law().warnings().stream(),
                    result.rows().stream().flatMap(row -> row.gap().warnings().stream()))
                .forEach(warning -> warnings.add(name + ": " + warning)));
    return warnings;
  }

  private boolean metPrecision() {
    return !eachRow((policy, row) -> row.simulation().metPrecision()).contains(false);
  }

  @Override
  public boolean held() {
    return metPrecision() && conclusions().held();
  }

  @Override
  public List<Chart> charts() {
    return figure().charts();
  }

  Figure figure() {
    Measure measure = Measure.of(scenario);
    Chart cost =
        new Chart(measure == Measure.COST ? "Cost" : "Reward", Axis.USERS, Axis.perUser(measure))
            .named("cost");
    GapCharts gaps = new GapCharts();
    Chart distance =
        new Chart(
                "Distance to the fluid limit",
                Axis.USERS,
                Axis.log("mean L1 distance to the fluid limit"))
            .named("distance");
    Chart hitting =
        new Chart(
                "Hitting time, where every run arrived",
                Axis.USERS,
                Axis.linear("hitting time, in slots"))
            .named("hitting_time");
    policies.forEach(
        (name, result) -> {
          gaps.add(name, result.rows().stream().map(ConvergenceResult.Row::gap).toList());
          for (ConvergenceResult.Row row : result.rows()) {
            double users = (double) row.users();
            cost.measured(name).add(users, measure.shown(row.simulation().cost()));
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
            row ->
                cost.reference("bound")
                    .add((double) row.users(), measure.shown(row.simulation().bound())));
    return new Figure(
        "converge",
        "Convergence as N grows",
        Stream.of(cost, gaps.near(), distance, hitting).filter(Chart::hasPoints).toList());
  }

  private <T> List<T> eachRow(BiFunction<String, ConvergenceResult.Row, T> form) {
    List<T> rows = new ArrayList<>();
    policies.forEach(
        (name, result) -> result.rows().forEach(row -> rows.add(form.apply(name, row))));
    return rows;
  }
}
