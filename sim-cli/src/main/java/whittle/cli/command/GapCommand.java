package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.Figure;
import whittle.cli.figure.GapCharts;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.GapTexts;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.experiment.Analysis;
import whittle.experiment.EngineType;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeConvergence;
import whittle.experiment.Gap;
import whittle.experiment.GapLaw;
import whittle.experiment.GapResult;
import whittle.experiment.Simulation;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Finds the gap between cost and bound at any N, and its law. */
final class GapCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
            "gap",
            "Find the gap between a policy's cost and the bound, however small, and its law."
                + " --users takes a list (default: 100 to 1e9).",
            "gap --users 1e3,1e6,1e9 --out gap",
            List.of(
                Key.USERS,
                Key.POLICY,
                Key.WINDOW,
                Key.LOOKAHEAD,
                Key.TIES,
                Key.START,
                Key.SEED,
                Key.PATHS,
                Key.SLOTS,
                Key.REPLICATIONS,
                Key.THREADS,
                Key.OUT))
        .withEpisodes();
  }

  @Override
  public Result run(Inputs asGiven, Terminal terminal) {
    Inputs inputs = asGiven.asClasses();
    Scenario given = inputs.scenario();
    PolicyChoice choice = inputs.policy();
    Policy policy = choice.in(given);
    Simulation.Builder builder = inputs.options(EngineType.AUTO).policy(policy);
    inputs.settings().find(Key.PATHS).ifPresent(paths -> builder.paths(paths.smallWhole()));
    Simulation options = builder.build();
    Sizes sizes = Sizes.of(inputs, given, 100, policy.usesHistory());
    Optional<Episode> episode = inputs.episode();
    episode.ifPresent(each -> inputs.refuseInEpisode(Key.PATHS));
    sizes.check(options, episode);
    Optional<OutputDirectory> directory =
        inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);
    double bound =
        episode
            .map(each -> sizes.bound(each, options.ties(), terminal))
            .orElseGet(() -> Analysis.bound(sizes.limit()));
    GapResult result =
        terminal.withProgress(
            "gap",
            progress -> {
              Simulation asked = builder.progress(progress).build();
              return episode
                  .map(each -> gaps(each.converge(sizes.limit(), asked, sizes.populations())))
                  .orElseGet(() -> asked.gap(sizes.limit(), sizes.populations()));
            });
    ObjectNode echo =
        Echo.addOptions(Echo.scenario(inputs, given), options).put("policy", choice.name());
    options.paths().ifPresent(paths -> echo.put("paths", paths));
    options.replications().ifPresent(count -> echo.put("replications", count));
    echo.set("users", Json.of(sizes.users()));
    episode.ifPresent(each -> Echo.addEpisode(echo, each));
    Output output =
        new Output(
            sizes.limit(),
            episode,
            bound,
            choice.name(),
            options.ties(),
            result,
            Echo.addOwnPolicies(echo, List.of(choice)));
    directory.ifPresent(out -> out.write("gap.csv", Tables.csv(output.csv())));
    directory.ifPresent(output.figure()::save);
    return output;
  }

  private static GapResult gaps(EpisodeConvergence runs) {
    return new GapResult(
        runs.law(), runs.rows().stream().map(EpisodeConvergence.Row::gap).toList());
  }

  private record Output(
      Scenario scenario,
      Optional<Episode> episode,
      double bound,
      String policy,
      Ties ties,
      GapResult result,
      ObjectNode inputs)
      implements Result, Drawn {
    @Override
    public String table() {
      Row summary =
          new Row()
              .with("policy", policy + ", " + Key.spell(ties) + " ties")
              .with("system", Echo.describe(scenario));
      episode.ifPresent(each -> summary.with("episode", Echo.describe(each, scenario)));
      summary.with("law", GapTexts.law(result.law(), Measure.of(scenario), bound));
      return Tables.list(summary)
          + "\n"
          + Tables.text(
              result.rows().stream()
                  .map(
                      gap ->
                          new Row()
                              .with("users", gap.users())
                              .with("method", Key.spell(gap.method()))
                              .with(
                                  "measured (95%)",
                                  gap.log10()
                                      .map(GapTexts::measured)
                                      .orElse(
                                          gap.method() == Gap.Method.PREDICTED
                                              ? "-"
                                              : result.law().kind() == GapLaw.Kind.ZERO
                                                  ? "no regret seen"
                                                  : "unresolved"))
                              .with("predicted", GapTexts.predicted(gap.log10Predicted()))
                              .with("note", gap.warnings().isEmpty() ? "" : "see the warning"))
                  .toList());
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("gap");
      json.set("inputs", inputs);
      GapTexts.addLaw(json, result.law())
          .putArray("rows")
          .addAll(
              result.rows().stream()
                  .map(
                      gap ->
                          GapTexts.addGap(Json.object().put("users", gap.users()), "method", gap))
                  .toList());
      return json.set("warnings", Json.of(warnings()));
    }

    @Override
    public List<Row> csv() {
      return result.rows().stream()
          .map(
              gap ->
                  new Row()
                      .with("users", gap.users())
                      .withAll(GapTexts.columns("method", gap))
                      .with("law", Key.spell(result.law().kind())))
          .toList();
    }

    @Override
    public List<String> warnings() {
      return Stream.concat(
              result.law().warnings().stream(),
              result.rows().stream().flatMap(gap -> gap.warnings().stream()))
          .toList();
    }

    @Override
    public List<Chart> charts() {
      return figure().charts();
    }

    Figure figure() {
      return new Figure(
          "gap",
          "The gap to the bound",
          Stream.concat(
                  Stream.of(new GapCharts().add(policy, result.rows()).near()),
                  Stream.of(GapCharts.far(policy, result.rows())).filter(Chart::hasPoints))
              .toList());
    }
  }
}
