package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeFluid;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** What fluid prints and draws for an episode. */
record EpisodeFluidResult(
    Scenario scenario,
    Episode episode,
    String policy,
    EpisodeFluid path,
    List<String> warnings,
    ObjectNode inputs)
    implements Result, Drawn {

  static EpisodeFluidResult of(Inputs inputs, Scenario given, Episode episode, Terminal terminal) {
    inputs.refuseInEpisode(Key.SLOTS, Key.EPSILON);
    Optional<Population> population = inputs.populationIfSized(given);
    Scenario scenario = population.map(Population::scenario).orElse(given);
    PolicyChoice choice = inputs.policy();
    Policy policy = choice.in(scenario);
    Ties ties = inputs.ties().choice(Ties.class);
    List<String> cautions = episode.cautions(scenario, policy, ties);
    Optional<OutputDirectory> directory =
        inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);
    EpisodeFluid path =
        terminal.withProgress(
            "fluid",
            progress ->
                population
                    .map(users -> episode.fluid(users, policy, ties, progress))
                    .orElseGet(() -> episode.fluid(given, policy, ties, progress)));
    ObjectNode echo =
        Echo.scenarioIfSized(inputs, given)
            .put("policy", choice.name())
            .put("ties", Key.spell(ties));
    EpisodeFluidResult result =
        new EpisodeFluidResult(
            scenario,
            episode,
            choice.name() + ", " + Key.spell(ties) + " ties",
            path,
            Stream.concat(path.warnings().stream(), cautions.stream()).toList(),
            Echo.addOwnPolicies(Echo.addEpisode(echo, episode), List.of(choice)));
    directory.ifPresent(out -> out.write("fluid.csv", Tables.csv(result.csv())));
    directory.ifPresent(out -> result.figure().save(out));
    return result;
  }

  @Override
  public String table() {
    Measure measure = Measure.of(scenario);
    Row summary =
        new Row()
            .with("policy", policy)
            .with("system", Echo.describe(scenario))
            .with("episode", Echo.describe(episode, scenario))
            .with(
                measure.label(), Texts.number(measure.shown(path.cost()), 10) + " per user in all")
            .with("bound", Texts.number(measure.shown(path.bound().bound()), 10));
    return Tables.list(summary) + "\n" + FluidPoints.table(path.trajectory(), measure);
  }

  @Override
  public JsonNode json() {
    ObjectNode json = Json.document("fluid");
    json.set("inputs", inputs);
    json.put("cost", path.cost())
        .put("bound", path.bound().bound())
        .put("final_cost", path.finalCost())
        .put("magnification", path.magnification());
    json.putArray("trajectory").addAll(csv().stream().map(Row::json).toList());
    return json.set("warnings", Json.of(warnings));
  }

  @Override
  public List<Row> csv() {
    return FluidPoints.rows(path.trajectory());
  }

  @Override
  public List<Chart> charts() {
    return figure().charts();
  }

  private Figure figure() {
    double[] planned = path.bound().costs();
    return FluidPoints.figure(
        policy, path.trajectory(), Measure.of(scenario), "the bound's plan", slot -> planned[slot]);
  }
}
