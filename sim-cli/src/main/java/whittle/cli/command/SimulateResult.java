package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.PolicyCharts;
import whittle.cli.input.Key;
import whittle.cli.output.DelayColumns;
import whittle.cli.output.Doubts;
import whittle.cli.output.Echo;
import whittle.cli.output.GapTexts;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Spread;
import whittle.cli.output.Tables;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.EngineType;
import whittle.experiment.Simulation;
import whittle.experiment.SimulationResult;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.model.Population;

/** What simulate prints for one policy. */
final class SimulateResult implements Result, Drawn {
  final Population population;
  final Simulation options;
  final SimulationResult result;
  final Measure measure;
  final Optional<UserReport> users;
  private final OptionalDouble log10Predicted;
  private final List<String> cautions;
  private final Supplier<ObjectNode> inputs;
  private @Nullable List<String> notes;

  SimulateResult(
      Population population,
      Simulation options,
      SimulationResult result,
      Supplier<ObjectNode> inputs) {
    this.population = population;
    this.options = options;
    this.result = result;
    this.measure = Measure.of(population.scenario());
    this.log10Predicted =
        result.gap().isPresent()
            ? OptionalDouble.empty()
            : Analysis.predictedGap(population, options.policy(), options.ties());
    this.cautions = Analysis.cautions(population.scenario(), options.policy(), options.ties());
    this.inputs = inputs;
    this.users =
        UserReport.of(options.policy().name(), population, result, options.delayUsers() > 0);
  }

  @Override
  public String table() {
    String kernel =
        result.engine() == EngineType.USERS ? ", " + Key.spell(result.kernel()) + " kernel" : "";
    String unsettled = result.settled() ? "" : ", " + Doubts.NOT_SETTLED;
    Row summary =
        new Row()
            .with("policy", options.policy() + ", " + Key.spell(options.ties()) + " ties")
            .with("system", system())
            .with(
                measure.label(),
                cost()
                    + " per user"
                    + (result.cost().hasInterval() ? " (95% interval)" : "")
                    + unsettled)
            .with("bound", measure.shown(result.bound()))
            .with(
                "gap",
                gap()
                    + (result.gap().isEmpty()
                        ? " (regret was seen in too few slots)"
                        : (result.gapByDifference()
                                ? " (by difference, since the regret identity does not hold here)"
                                : "")
                            + unsettled))
            .with(
                "slots",
                (replications() > 1 ? replications() + " x " : "")
                    + Texts.count(result.slots())
                    + " after "
                    + Texts.count(result.warmup())
                    + " of warm-up")
            .with(
                "speed",
                Texts.number(nanosPerUserSlot(), 3)
                    + " ns per user and slot, "
                    + Texts.number(result.seconds(), 3)
                    + " s, JIT compilation included ("
                    + Key.spell(result.engine())
                    + " engine"
                    + kernel
                    + ")");
    List<Row> delays =
        shownRows(
            each ->
                each.delays()
                    .map(
                        found ->
                            DelayColumns.figures(found, name -> name)
                                .withAll(DelayColumns.percentiles(found)))
                    .orElse(new Row()));
    return Tables.list(summary)
        + "\n"
        + Tables.text(shownRows(this::shown))
        + (options.delayUsers() == 0
            ? ""
            : "\nPacket delay in slots, with 95% intervals where they hold other values:\n"
                + Tables.text(delays))
        + UserReport.table(users.stream().toList(), measure);
  }

  @Override
  public List<Chart> charts() {
    return charts(List.of(this));
  }

  static List<Chart> charts(List<SimulateResult> runs) {
    SimulateResult first = runs.get(0);
    PolicyCharts totals = new PolicyCharts(first.measure, first.result.bound());
    runs.forEach(
        run -> totals.add(run.options.policy().name(), run.result.cost(), run.result.gap()));
    List<UserReport> users = runs.stream().flatMap(run -> run.users.stream()).toList();
    return Stream.concat(totals.charts().stream(), UserReport.charts(users, first.measure).stream())
        .toList();
  }

  String system() {
    return Echo.describe(population);
  }

  String cost() {
    return Texts.interval(measure.shown(result.cost()));
  }

  String gap() {
    return GapTexts.of(result.gap(), log10Predicted);
  }

  List<Row> classRows(Function<ClassResult, Row> form) {
    return IntStream.range(0, result.classes().size())
        .mapToObj(k -> new Row().with("class", k + 1).withAll(form.apply(result.classes().get(k))))
        .toList();
  }

  /** A population's users are not shown by class, but all together. */
  List<Row> shownRows(Function<ClassResult, Row> form) {
    return users.isPresent() ? result.classes().stream().map(form).toList() : classRows(form);
  }

  Row shown(ClassResult each) {
    SimulationResult.Intervals intervals = each.intervals();
    Row row = new Row().with("users", each.users());
    return population.scenario().hasQueues()
        ? row.with("mean_queue", Texts.range(intervals.meanQueue()))
            .with("mean_delay", Texts.range(intervals.meanDelay()))
            .with("drop_rate", Texts.range(intervals.dropRate()))
        : row.with("mean_" + measure.label(), Texts.interval(measure.shown(intervals.meanCost())))
            .with("served_fraction", each.servedFraction());
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("simulate");
    json.set("inputs", inputs.get());
    return json.setAll(figures());
  }

  /** Returns the fields that belong to this policy. */
  ObjectNode figures() {
    ObjectNode json = facts().json();
    json.set("cost", Json.estimate(result.cost()));
    json.set("gap", Json.gap(result.gap()));
    json.setAll(aboutTheGap().json());
    json.set("doubts", Json.of(result.doubts().stream().map(Key::spell).toList()));
    ArrayNode classes = json.putArray("classes");
    for (ClassResult each : result.classes()) {
      ObjectNode node = averages(each).withAll(forArms(each)).withAll(ends(each)).json();
      each.delays()
          .ifPresent(
              found ->
                  node.set(
                      "delay",
                      DelayColumns.figures(found, name -> name)
                          .withAll(DelayColumns.intervals(found, name -> name))
                          .json()));
      classes.add(node);
    }
    users.ifPresent(report -> json.set("spread", report.json()));
    json.set("timing", timing().json());
    return json.set("warnings", Json.of(warnings()));
  }

  @Override
  public List<Row> csv() {
    return csv(new Row(), new Row());
  }

  /** Returns the rows with more columns, before and after those of the classes' intervals. */
  List<Row> csv(Row before, Row after) {
    return classRows(
        each -> {
          Row row =
              averages(each).with("users", population.users()).with("class_users", each.users());
          each.delays()
              .ifPresent(
                  found -> row.withAll(DelayColumns.figures(found, name -> "delay_" + name)));
          row.with("policy", options.policy().name())
              .withAll(facts())
              .withEstimate("cost", result.cost())
              .withEstimate("gap", result.gap())
              .with("gap_resolved", result.gap().isPresent())
              .withAll(timing())
              .withAll(aboutTheGap())
              .withAll(forArms(each));
          each.delays()
              .ifPresent(
                  found -> row.withAll(DelayColumns.intervals(found, name -> "delay_" + name)));
          return row.withAll(before)
              .withAll(ends(each))
              .withAll(after)
              .withAll(Spread.columns(users.map(UserReport::spreads).orElse(List.of())));
        });
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(scenarioNotes().stream(), ownWarnings().stream()).toList();
  }

  List<String> scenarioNotes() {
    if (notes == null) {
      notes = Analysis.relaxed(population.scenario(), options.ties()).conditions().notes();
    }
    return notes;
  }

  List<String> ownWarnings() {
    List<String> warnings = new ArrayList<>(cautions);
    if (!result.settled()) {
      warnings.add(
          "The run has not settled, so its figures may be wrong: "
              + Doubts.explain(result.doubts())
              + (!result.cost().hasInterval() && result.cost().mean() < result.bound()
                  ? " The true " + measure.label() + " is no better than the bound."
                  : ""));
    }
    if (!result.metPrecision()) {
      warnings.add(
          "The precision was not reached: "
              + (result.settled()
                  ? "it would take more than 1e9 slots."
                  : "a run that has not settled does not count."));
    }
    for (int k = 0; k < result.classes().size(); k++) {
      String name = users.isPresent() ? "The population" : "Class " + (k + 1);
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
                      name
                          + " has packets that have waited "
                          + delays.oldestWaiting()
                          + " slots, longer than any that was sent. Its percentiles leave them"
                          + " out."));
    }
    return warnings;
  }

  @Override
  public boolean held() {
    return result.metPrecision();
  }

  private int replications() {
    return options.replications().orElse(1);
  }

  private Row facts() {
    return new Row()
        .with("users", population.users())
        .with("channels", population.channels())
        .with("engine", Key.spell(result.engine()))
        .with("kernel", Key.spell(result.kernel()))
        .with("slots", result.slots())
        .with("warmup", result.warmup())
        .with("replications", replications())
        .with("settled", result.settled())
        .with("bound", result.bound());
  }

  private Row aboutTheGap() {
    return new Row()
        .with("gap_estimator", Doubts.estimator(result.gapByDifference()))
        .with("log10_predicted", log10Predicted.orElse(Double.NaN));
  }

  private Row timing() {
    return new Row().with("seconds", result.seconds()).with("ns_per_user_slot", nanosPerUserSlot());
  }

  private double nanosPerUserSlot() {
    return 1e9
        * result.seconds()
        / (double) population.users()
        / (double) result.slots()
        / replications();
  }

  private Row forArms(ClassResult each) {
    return population.scenario().hasQueues()
        ? new Row()
        : new Row()
            .with("mean_cost", each.meanCost())
            .with("served_fraction", each.servedFraction());
  }

  private Row ends(ClassResult each) {
    SimulationResult.Intervals intervals = each.intervals();
    Row row =
        new Row()
            .withEnds("mean_queue", "", intervals.meanQueue())
            .withEnds("mean_delay", "", intervals.meanDelay())
            .withEnds("drop_rate", "", intervals.dropRate());
    return population.scenario().hasQueues()
        ? row
        : row.withEnds("mean_cost", "", intervals.meanCost());
  }

  private static Row averages(ClassResult each) {
    return new Row()
        .with("users", each.users())
        .with("mean_queue", each.meanQueue())
        .with("mean_delay", each.meanDelay())
        .with("drop_rate", each.dropRate());
  }
}
