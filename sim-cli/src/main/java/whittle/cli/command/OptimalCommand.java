package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.figure.PolicyCharts;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeBound;
import whittle.experiment.ExactSolver;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** Solves the joint problem of a few users. */
final class OptimalCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
            "optimal",
            "Solve a few users (default: 2) exactly, beside whittle, max-weight (for arms,"
                + " lp-priority) and any other --policy.",
            "optimal --users 2 --channels 1 --policy random",
            List.of(Key.USERS, Key.POLICY, Key.LOOKAHEAD, Key.TIES, Key.START))
        .withEpisodes();
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario scenario = inputs.scenario();
    Population population = inputs.population(scenario, "2");
    Ties ties = inputs.ties().choice(Ties.class);
    Optional<Episode> episode = inputs.episode(Key.START);
    ExactSolver problem =
        episode
            .map(each -> new ExactSolver(population, each, ties))
            .orElseGet(() -> new ExactSolver(population));
    List<PolicyChoice> asked = inputs.policies(inputs.rival());

    List<String> warnings = new ArrayList<>();
    Map<String, Double> costs = new LinkedHashMap<>();
    Map<String, Policy> policies = new LinkedHashMap<>();
    costs.put(Policy.WHITTLE.name(), Double.NaN);
    try {
      problem.check(Policy.WHITTLE, ties);
      policies.put(Policy.WHITTLE.name(), Policy.WHITTLE);
      warnings.addAll(Analysis.index(scenario, episode.map(Episode::discount).orElse(1.0)).notes());
    } catch (InputException notIndexable) {
      if (!notIndexable.parameter().equals("policy")) {
        throw notIndexable;
      }
      warnings.add("whittle is left out: " + notIndexable.problem());
    }
    policies.put(inputs.rival(), Policy.named(inputs.rival()));
    asked.forEach(choice -> policies.put(choice.name(), choice.in(scenario)));
    // Refuses a policy that has memory before the long work begins.
    policies.values().forEach(policy -> problem.check(policy, ties));
    for (PolicyChoice choice : asked) {
      Policy policy = choice.in(scenario);
      episode
          .map(each -> each.cautions(population.scenario(), policy, ties))
          .orElseGet(() -> Analysis.cautions(population.scenario(), policy, ties))
          .forEach(caution -> warnings.add(choice.name() + ": " + caution));
    }

    Optional<EpisodeBound> bound =
        episode.map(
            each ->
                terminal.withProgress("bound", progress -> each.bound(population, ties, progress)));
    bound.ifPresent(each -> warnings.addAll(each.warnings()));
    double optimal =
        terminal.withProgress(
            "optimal",
            progress -> {
              IntFunction<DoubleConsumer> part =
                  i -> done -> progress.accept((i + done) / (policies.size() + 1));
              int solved = 0;
              for (Policy policy : policies.values()) {
                costs.put(policy.name(), problem.cost(policy, ties, part.apply(solved++)));
              }
              return problem.optimalCost(part.apply(solved));
            });
    ObjectNode echo =
        Echo.scenario(inputs, scenario)
            .put("users", population.users())
            .put("ties", Key.spell(ties));
    echo.set("policy", Json.of(policies.keySet()));
    episode.ifPresent(each -> Echo.addEpisode(echo, each));
    return new Output(
        population,
        episode,
        problem.states(),
        optimal,
        bound.map(EpisodeBound::bound).orElseGet(() -> Analysis.bound(population.scenario())),
        costs,
        warnings,
        Echo.addOwnPolicies(echo, asked));
  }

  private record Output(
      Population population,
      Optional<Episode> episode,
      int states,
      double optimal,
      double bound,
      Map<String, Double> costs,
      List<String> warnings,
      ObjectNode inputs)
      implements Result, Drawn {
    @Override
    public String table() {
      return Texts.count(population.users())
          + " users, "
          + Texts.count(population.channels())
          + " channel(s), "
          + Echo.describe(population.scenario())
          + ": "
          + Texts.count(states)
          + " states"
          + episode.map(each -> "; " + Echo.describe(each, population.scenario())).orElse("")
          + "\n\n"
          + Tables.text(rows(Measure.of(population.scenario())));
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("optimal");
      json.set("inputs", inputs);
      json.put("users", population.users())
          .put("channels", population.channels())
          .put("states", states);
      json.put("optimal", optimal).put("bound", bound);
      ObjectNode policies = json.putObject("policies");
      costs.forEach((name, cost) -> policies.set(name, Json.number(cost)));
      json.set("warnings", Json.of(warnings));
      return json;
    }

    @Override
    public List<Row> csv() {
      return rows(Measure.COST);
    }

    @Override
    public List<Chart> charts() {
      PolicyCharts charts = new PolicyCharts(Measure.of(population.scenario()), bound);
      Stream.concat(Stream.of(Map.entry("optimal", optimal)), costs.entrySet().stream())
          .forEach(
              each ->
                  charts.add(
                      each.getKey(),
                      new Estimate(each.getValue(), Double.NaN, Double.NaN, Double.NaN),
                      Optional.empty()));
      return charts.charts();
    }

    private List<Row> rows(Measure measure) {
      return Stream.concat(
              Stream.of(Map.entry("bound", bound), Map.entry("optimal", optimal)),
              costs.entrySet().stream())
          .map(
              each ->
                  new Row()
                      .with("policy", each.getKey())
                      .with(measure.label(), measure.shown(each.getValue()))
                      .with("ratio_to_optimal", each.getValue() / optimal))
          .toList();
    }
  }
}
