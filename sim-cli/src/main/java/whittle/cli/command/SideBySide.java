package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.output.DelayColumns;
import whittle.cli.output.Doubts;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.text.Texts;
import whittle.stats.Estimate;

/**
 * What simulate prints for several policies. Each run is the one that its policy would have alone.
 */
record SideBySide(List<SimulateResult> runs, Supplier<ObjectNode> inputs) implements Result, Drawn {
  @Override
  public String table() {
    SimulateResult first = runs.get(0);
    List<Row> policies = new ArrayList<>();
    List<Row> classes = new ArrayList<>();
    for (SimulateResult run : runs) {
      Row row =
          named(run)
              .with(run.measure.label(), run.cost())
              .with(
                  "difference",
                  difference(run).map(run.measure::shown).map(Texts::interval).orElse("-"))
              .with("gap", run.gap());
      policies.add(
          row.withAll(first.population.scenario().hasQueues() ? comparison(run) : new Row())
              .with("slots", run.result.slots())
              .with("", Doubts.note(run.result.settled(), run.result.gapByDifference())));
      run.shownRows(
              each ->
                  run.shown(each)
                      .withAll(each.delays().map(DelayColumns::percentiles).orElse(new Row())))
          .forEach(each -> classes.add(named(run).withAll(each)));
    }
    return Tables.list(
            new Row()
                .with("system", first.system())
                .with("bound", first.measure.shown(first.result.bound())))
        + "\n"
        + Tables.text(policies)
        + "\n"
        + Tables.text(classes)
        + UserReport.table(
            runs.stream().flatMap(run -> run.users.stream()).toList(), first.measure);
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("simulate");
    json.set("inputs", inputs.get());
    ArrayNode policies = json.putArray("policies");
    for (SimulateResult run : runs) {
      ObjectNode node = named(run).withAll(comparison(run)).json().setAll(run.figures());
      difference(run).ifPresent(found -> node.set("difference", Json.estimate(found)));
      policies.add(node);
    }
    return json.set("warnings", Json.of(warnings()));
  }

  @Override
  public List<Row> csv() {
    return runs.stream()
        .flatMap(
            run ->
                run
                    .csv(comparison(run), new Row().withEstimate("difference", difference(run)))
                    .stream())
        .toList();
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(
            runs.get(0).scenarioNotes().stream(),
            runs.stream()
                .flatMap(
                    run ->
                        run.ownWarnings().stream()
                            .map(warning -> run.options.policy() + ": " + warning)))
        .toList();
  }

  @Override
  public boolean held() {
    return runs.stream().allMatch(SimulateResult::held);
  }

  @Override
  public List<Chart> charts() {
    return SimulateResult.charts(runs);
  }

  /** Returns a later policy's cost less the first one's. */
  private Optional<Estimate> difference(SimulateResult run) {
    return run.equals(runs.get(0))
        ? Optional.empty()
        : Optional.of(run.result.costLess(runs.get(0).result));
  }

  private static Row named(SimulateResult run) {
    return new Row().with("policy", run.options.policy().name());
  }

  private static Row comparison(SimulateResult run) {
    return new Row()
        .with("wasted_share", run.result.wastedShare())
        .with("jain_index", run.result.delayFairness());
  }
}
