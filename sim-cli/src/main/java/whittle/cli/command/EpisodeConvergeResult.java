package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.input.Key;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.text.Texts;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeConvergence;
import whittle.model.Scenario;

/**
 * What converge prints and draws for an episode.
 *
 * @param bound from the start's exact fractions
 */
record EpisodeConvergeResult(
    Scenario scenario,
    Episode episode,
    double bound,
    Map<String, EpisodeConvergence> policies,
    ObjectNode inputs)
    implements Result, Drawn {

  @Override
  public String table() {
    Measure measure = Measure.of(scenario);
    List<Row> rows =
        eachRow(
            (policy, row) ->
                new Row()
                    .with("policy", policy)
                    .with("users", row.users())
                    .with("bound", measure.shown(row.simulation().bound().bound()))
                    .with(measure.label(), Texts.interval(measure.shown(row.simulation().cost())))
                    .with("gap", Texts.gap(row.simulation().gap()))
                    .with("distance", row.distance().map(Texts::interval).orElse("no limit"))
                    .with("episodes", (long) row.simulation().replications()));
    return Echo.describe(scenario)
        + "; "
        + Echo.describe(episode, scenario)
        + "; 95% intervals\n\n"
        + Tables.text(rows)
        + "\n"
        + conclusions().text(measure, bound);
  }

  private Conclusions conclusions() {
    List<Conclusions.OfPolicy> all = new ArrayList<>();
    policies.forEach(
        (name, runs) ->
            all.add(
                new Conclusions.OfPolicy(
                    name, runs.distanceSlope(), runs.verdict(), runs.reason(), runs.law())));
    return new Conclusions(all);
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("converge");
    json.set("inputs", inputs);
    json.putArray("rows").addAll(eachRow(EpisodeConvergeResult::jsonRow));
    conclusions().addTo(json);
    return json.set("warnings", Json.of(warnings()));
  }

  private static ObjectNode jsonRow(String policy, EpisodeConvergence.Row row) {
    ObjectNode node = facts(policy, row).json();
    node.set("cost", Json.estimate(row.simulation().cost()));
    node.set("gap", Json.gap(row.simulation().gap()));
    node.set("distance", Json.estimate(row.distance()));
    return node.set("path_distance", Json.estimate(row.pathDistance()));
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
                .withEstimate("path_distance", row.pathDistance()));
  }

  private static Row facts(String policy, EpisodeConvergence.Row row) {
    return new Row()
        .with("policy", policy)
        .with("users", row.users())
        .with("engine", Key.spell(row.simulation().engine()))
        .with("replications", row.simulation().replications())
        .with("bound", row.simulation().bound().bound());
  }

  @Override
  public List<String> warnings() {
    Set<String> warnings = new LinkedHashSet<>();
    eachRow((policy, row) -> row.gap().warnings()).forEach(warnings::addAll);
    policies.forEach(
        (name, runs) -> runs.law().warnings().forEach(text -> warnings.add(name + ": " + text)));
    if (!metPrecision()) {
      warnings.add(EpisodeRuns.IMPRECISE);
    }
    return List.copyOf(warnings);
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
        new Chart("Total " + measure.label(), Axis.USERS, Axis.perUser(measure)).named("cost");
    Chart gap = new Chart("Gap, where resolved", Axis.USERS, Axis.GAP).named("gap");
    Chart distance =
        new Chart(
                "Distance to the fluid limit",
                Axis.USERS,
                Axis.log("mean L1 distance to the fluid limit"))
            .named("distance");
    policies.forEach(
        (name, runs) -> {
          for (EpisodeConvergence.Row row : runs.rows()) {
            double users = (double) row.users();
            cost.measured(name).add(users, measure.shown(row.simulation().cost()));
            row.simulation().gap().ifPresent(found -> gap.measured(name).add(users, found));
            row.distance().ifPresent(found -> distance.measured(name).add(users, found));
          }
        });
    for (EpisodeConvergence.Row row : policies.values().iterator().next().rows()) {
      cost.reference("bound")
          .add((double) row.users(), measure.shown(row.simulation().bound().bound()));
    }
    return new Figure(
        "converge",
        "Convergence as N grows, in " + Echo.describe(episode, scenario),
        Stream.of(cost, gap, distance).filter(Chart::hasPoints).toList());
  }

  private <T> List<T> eachRow(BiFunction<String, EpisodeConvergence.Row, T> form) {
    List<T> rows = new ArrayList<>();
    policies.forEach((name, runs) -> runs.rows().forEach(row -> rows.add(form.apply(name, row))));
    return rows;
  }
}
