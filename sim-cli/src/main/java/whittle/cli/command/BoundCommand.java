package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Value;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.BoundResult;
import whittle.experiment.BoundResult.ClassBound;
import whittle.experiment.Episode;
import whittle.model.Scenario;
import whittle.model.Ties;

/** Prints the relaxed bound and the policy that reaches it. */
final class BoundCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
            "bound",
            "Print the lower bound on every policy's cost, and its fixed point or its prices.",
            "bound --alpha 0.44",
            List.of(Key.USERS, Key.TIES, Key.START, Key.THREADS, Key.OUT))
        .withEpisodes();
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario given = inputs.scenario();
    Optional<Episode> episode = inputs.episode(Key.START);
    Optional<Value> out = inputs.settings().find(Key.OUT).filter(Value::isFlag);
    if (out.isPresent() && (episode.isPresent() || given.roster().isEmpty())) {
      throw out.get().refuse("here this is for a population in the long run; leave it out");
    }
    if (episode.isPresent()) {
      return EpisodeBoundResult.of(inputs, given, episode.get(), terminal);
    }
    Scenario scenario = inputs.roundedIfSized(given);
    Ties ties = inputs.ties().choice(Ties.class);
    Optional<OutputDirectory> directory = out.map(OutputDirectory::prepare);
    BoundResult optimum = Analysis.relaxed(scenario, ties);
    List<UserReport> users =
        scenario.roster().map(roster -> UserReport.of(roster, optimum)).stream().toList();
    directory.ifPresent(place -> UserReport.save(users, Measure.of(scenario), place));
    return new Output(
        scenario,
        optimum,
        users,
        () -> Echo.scenarioIfSized(inputs, given).put("ties", Key.spell(ties)));
  }

  private record Output(
      Scenario scenario, BoundResult optimum, List<UserReport> users, Supplier<ObjectNode> inputs)
      implements Result, Drawn {
    @Override
    public String table() {
      Measure measure = Measure.of(scenario);
      Row summary =
          new Row()
              .with("system", Echo.describe(scenario))
              .with(
                  "bound",
                  Texts.number(measure.shown(optimum.bound()), 10)
                      + " per user"
                      + (measure == Measure.REWARD ? ", above every policy's reward" : ""))
              .with(
                  "multiplier",
                  Texts.number(optimum.multiplier(), 10)
                      + (optimum.onBreakpoint() ? " (alpha is on a breakpoint)" : ""));
      if (scenario.hasQueues()) {
        summary.with(
            "assumptions",
            warnings().isEmpty() ? "the paper's hold" : "outside the paper's; see the warnings");
      }
      if (!users.isEmpty()) {
        return Tables.list(summary) + UserReport.table(users, measure);
      }
      return Tables.list(summary)
          + "\n"
          + Tables.text(
              classes(
                  each ->
                      scenario.hasQueues()
                          ? row(each)
                          : new Row()
                              .with("served_fraction", each.servedFraction())
                              .with("mean_" + measure.label(), measure.shown(each.meanCost()))));
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("bound");
      json.set("inputs", inputs.get());
      json.setAll(totals().json().put("on_breakpoint", optimum.onBreakpoint()));
      users.forEach(report -> json.set("spread", report.json()));
      json.putPOJO(
          "classes",
          new Listed(scenario)
              .json(
                  k -> {
                    ClassBound each = optimum.classes().get(k);
                    ObjectNode node = row(each).with("mean_cost", each.meanCost()).json();
                    node.set("distribution", Json.of(each.distribution()));
                    return node.set("served", Json.of(each.served()));
                  }));
      BoundResult.Conditions paper = optimum.conditions();
      Function<Boolean, Object> forQueues = holds -> scenario.hasQueues() ? holds : Double.NaN;
      json.set(
          "assumptions",
          new Row()
              .with("hold", forQueues.apply(paper.notes().isEmpty()))
              .with("uniform_arrivals", forQueues.apply(paper.uniformArrivals()))
              .with("large_buffer", forQueues.apply(paper.largeBuffer()))
              .with("enough_channels", forQueues.apply(paper.enoughChannels()))
              .with("notes", paper.notes())
              .json());
      return json;
    }

    @Override
    public List<Row> csv() {
      return classes(each -> row(each).withAll(totals()).with("mean_cost", each.meanCost()));
    }

    @Override
    public List<String> warnings() {
      return optimum.conditions().notes();
    }

    @Override
    public List<Chart> charts() {
      return users.isEmpty()
          ? ByState.chart(
              "distribution",
              "share of the class, at the bound",
              scenario,
              k -> optimum.classes().get(k).distribution())
          : UserReport.charts(users, Measure.of(scenario));
    }

    private Row totals() {
      return new Row().with("bound", optimum.bound()).with("multiplier", optimum.multiplier());
    }

    private List<Row> classes(Function<ClassBound, Row> form) {
      Listed listed = new Listed(scenario);
      return Tables.view(
          listed.size(),
          entry ->
              new Row()
                  .with("class", listed.userClass(entry) + 1)
                  .withAll(form.apply(optimum.classes().get(listed.userClass(entry))))
                  .withAll(listed.id(entry)));
    }

    private static Row row(ClassBound each) {
      return new Row()
          .with("threshold", each.threshold())
          .with("lower_threshold", each.lowerThreshold())
          .with("served_fraction", each.servedFraction())
          .with("mean_queue", each.meanQueue());
    }
  }
}
