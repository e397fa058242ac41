package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.figure.PolicyCharts;
import whittle.cli.input.Key;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Spread;
import whittle.cli.output.Tables;
import whittle.cli.text.Texts;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeBound;
import whittle.experiment.EpisodeResult;
import whittle.model.Population;
import whittle.stats.Estimate;

/** What simulate prints and draws for the episodes of one policy, or of several side by side. */
record EpisodeRuns(Population population, Episode episode, List<OfPolicy> runs, ObjectNode inputs)
    implements Result, Drawn {
  static final String IMPRECISE =
      "The precision was not reached: it would take more than 1,000,000 replications.";

  /** More markers than this would hide each other. */
  private static final int MOST_SLOTS_MARKED = 60;

  record OfPolicy(
      String name, EpisodeResult result, List<String> cautions, Optional<UserReport> users) {}

  List<UserReport> users() {
    return runs.stream().flatMap(run -> run.users.stream()).toList();
  }

  /** A population's users are all one class here. */
  private long size(int userClass) {
    return population.roster().isPresent() ? population.users() : population.users(userClass);
  }

  private EpisodeBound bound() {
    return runs.get(0).result.bound();
  }

  @Override
  public String table() {
    Measure measure = Measure.of(population.scenario());
    Row summary =
        new Row()
            .with("system", Echo.describe(population))
            .with(
                "episode",
                Echo.describe(episode, population.scenario())
                    + "; totals per user, with 95% intervals")
            .with("bound", measure.shown(bound().bound()));
    List<Row> policies = new ArrayList<>();
    List<Row> classes = new ArrayList<>();
    for (OfPolicy run : runs) {
      Row row = named(run).with(measure.label(), Texts.interval(measure.shown(run.result.cost())));
      if (runs.size() > 1) {
        row.with(
            "difference", difference(run).map(measure::shown).map(Texts::interval).orElse("-"));
      }
      policies.add(
          row.with("gap", Texts.gap(run.result.gap()))
              .with("episodes", (long) run.result.replications())
              .with("engine", Key.spell(run.result.engine())));
      for (int k = 0; k < run.result.classCosts().size(); k++) {
        classes.add(
            named(run)
                .with("class", k + 1)
                .with("users", size(k))
                .with(
                    measure.label(),
                    Texts.interval(measure.shown(run.result.classCosts().get(k)))));
      }
    }
    return Tables.list(summary)
        + "\n"
        + Tables.text(policies)
        + (classes.size() > runs.size() ? "\n" + Tables.text(classes) : "")
        + UserReport.table(users(), measure);
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("simulate");
    json.set("inputs", inputs);
    if (runs.size() == 1) {
      json.setAll(figures(runs.get(0)));
    } else {
      ArrayNode policies = json.putArray("policies");
      for (OfPolicy run : runs) {
        ObjectNode node = named(run).json().setAll(figures(run));
        difference(run).ifPresent(found -> node.set("difference", Json.estimate(found)));
        policies.add(node);
      }
    }
    return json.set("warnings", Json.of(warnings()));
  }

  private ObjectNode figures(OfPolicy run) {
    EpisodeResult result = run.result;
    ObjectNode json = facts(result).json();
    json.set("cost", Json.estimate(result.cost()));
    json.set("gap", Json.gap(result.gap()));
    json.set("final_cost", Json.estimate(result.finalCost()));
    ArrayNode classes = json.putArray("classes");
    for (int k = 0; k < result.classCosts().size(); k++) {
      classes
          .addObject()
          .put("users", size(k))
          .set("cost", Json.estimate(result.classCosts().get(k)));
    }
    run.users.ifPresent(report -> json.set("spread", report.json()));
    json.putArray("trajectory").addAll(trajectory(result).map(Row::json).toList());
    return json.set("timing", Json.object().put("seconds", result.seconds()));
  }

  private Row facts(EpisodeResult result) {
    return new Row()
        .with("users", population.users())
        .with("channels", population.channels())
        .with("engine", Key.spell(result.engine()))
        .with("horizon", episode.horizon())
        .with("replications", result.replications())
        .with("bound", result.bound().bound());
  }

  @Override
  public List<Row> csv() {
    List<Row> rows = new ArrayList<>();
    for (OfPolicy run : runs) {
      for (int k = 0; k < run.result.classCosts().size(); k++) {
        rows.add(
            named(run)
                .withAll(facts(run.result))
                .withEstimate("cost", run.result.cost())
                .withEstimate("gap", run.result.gap())
                .with("gap_resolved", run.result.gap().isPresent())
                .withEstimate("difference", difference(run))
                .with("class", k + 1)
                .with("class_users", size(k))
                .withEstimate("class_cost", run.result.classCosts().get(k))
                .with("seconds", run.result.seconds())
                .withAll(Spread.columns(run.users.map(UserReport::spreads).orElse(List.of()))));
      }
    }
    return rows;
  }

  /** Returns each policy's cost in each slot, beside the plan's. */
  List<Row> trajectories() {
    return runs.stream()
        .flatMap(run -> trajectory(run.result).map(row -> named(run).withAll(row)))
        .toList();
  }

  private static Stream<Row> trajectory(EpisodeResult result) {
    double[] planned = result.bound().costs();
    return IntStream.range(0, planned.length)
        .mapToObj(
            slot ->
                new Row()
                    .with("slot", slot)
                    .withEstimate("cost", result.trajectory().get(slot))
                    .with("plan_cost", planned[slot]));
  }

  @Override
  public List<Chart> charts() {
    Measure measure = Measure.of(population.scenario());
    PolicyCharts totals = new PolicyCharts(measure, bound().bound());
    runs.forEach(run -> totals.add(run.name, run.result.cost(), run.result.gap()));
    return Stream.of(figure().charts(), totals.charts(), UserReport.charts(users(), measure))
        .flatMap(List::stream)
        .toList();
  }

  Figure figure() {
    Measure measure = Measure.of(population.scenario());
    Chart each =
        new Chart("Each slot's " + measure.label(), Axis.SLOT, Axis.perUser(measure))
            .named("trajectory");
    Chart apart =
        new Chart(
                "The same, less the plan's",
                Axis.SLOT,
                Axis.linear(measure.label() + " per user, less the plan's"))
            .named("excess");
    double[] planned = bound().costs();
    for (OfPolicy run : runs) {
      for (int slot = 0; slot < planned.length; slot++) {
        Estimate cost = run.result.trajectory().get(slot);
        double plan = planned[slot];
        Estimate excess =
            new Estimate(cost.mean() - plan, cost.stderr(), cost.low() - plan, cost.high() - plan);
        each.curve(run.name).add(slot, measure.shown(cost));
        (planned.length > MOST_SLOTS_MARKED ? apart.curve(run.name) : apart.measured(run.name))
            .add(slot, measure.shown(excess));
      }
    }
    for (int slot = 0; slot < planned.length; slot++) {
      each.reference("the bound's plan").add(slot, measure.shown(planned[slot]));
    }
    return new Figure(
        "trajectory",
        "An episode of " + Echo.describe(episode, population.scenario()),
        each,
        apart);
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(bound().warnings());
    for (OfPolicy run : runs) {
      Stream.concat(
              run.cautions.stream(),
              Stream.of(IMPRECISE).filter(text -> !run.result.metPrecision()))
          .forEach(text -> warnings.add(runs.size() > 1 ? run.name + ": " + text : text));
    }
    return warnings;
  }

  @Override
  public boolean held() {
    return runs.stream().allMatch(run -> run.result.metPrecision());
  }

  /** Returns a later policy's cost less the first one's. */
  private Optional<Estimate> difference(OfPolicy run) {
    return run.equals(runs.get(0))
        ? Optional.empty()
        : Optional.of(run.result.costLess(runs.get(0).result));
  }

  private static Row named(OfPolicy run) {
    return new Row().with("policy", run.name);
  }
}
