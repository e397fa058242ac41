package whittle.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Drawn;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.input.Settings;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Result;
import whittle.cli.output.Row;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.experiment.EngineType;
import whittle.experiment.Episode;
import whittle.experiment.Schedule;
import whittle.model.Population;
import whittle.model.QueueState;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Says whom to serve now. */
final class ScheduleCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
            "schedule",
            "List whom a policy (default: whittle) serves now, among a population's users in their"
                + " own states.",
            "schedule --population calls.csv --channels 30",
            List.of(Key.POLICY, Key.LOOKAHEAD, Key.TIES, Key.SEED, Key.THREADS))
        .without(Key.SHARES)
        .withEpisodes();
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Settings settings = inputs.settings();
    settings.require(Key.POPULATION);
    if (settings.find(Key.ALPHA).isEmpty()) {
      settings.require(Key.CHANNELS);
    }
    Population population = inputs.ownPopulation().orElseThrow();
    PolicyChoice choice = inputs.policy();
    Policy policy = choice.in(population.scenario());
    Ties ties = inputs.ties().choice(Ties.class);
    long seed = inputs.fixedOptions(EngineType.AUTO).build().seed();
    Optional<Episode> episode = inputs.horizon();
    Schedule schedule =
        episode
            .map(each -> each.schedule(population, policy, ties, seed))
            .orElseGet(() -> Analysis.schedule(population, policy, ties, seed));
    List<String> warnings = new ArrayList<>(cautions(population, policy, episode));
    if (schedule.tied() > 0) {
      warnings.add(
          Texts.count(schedule.tied())
              + " users tie where the channels run out, and --seed decided among them.");
    }
    return new Output(
        population,
        choice.name(),
        episode,
        schedule,
        warnings,
        () -> {
          ObjectNode echo =
              Echo.scenario(inputs, population.scenario())
                  .put("policy", choice.name())
                  .put("ties", Key.spell(ties))
                  .put("seed", seed);
          episode.ifPresent(each -> Echo.addHorizon(echo, each));
          return Echo.addOwnPolicies(echo, List.of(choice));
        });
  }

  /** These policies rest on the long run's prices, which may be in doubt. */
  private static List<String> cautions(
      Population population, Policy policy, Optional<Episode> episode) {
    boolean priced =
        episode.isEmpty() && List.of("whittle", "lp-priority", "lp-update").contains(policy.name());
    return priced ? Analysis.accuracyNotes(population.scenario()) : List.of();
  }

  private record Output(
      Population population,
      String policy,
      Optional<Episode> episode,
      Schedule schedule,
      List<String> warnings,
      Supplier<ObjectNode> inputs)
      implements Result, Drawn {
    @Override
    public String table() {
      Row summary = new Row().with("policy", policy).with("system", Echo.describe(population));
      episode.ifPresent(
          each -> summary.with("episode", Echo.describe(each, population.scenario())));
      summary.with(
          "served", Texts.count(schedule.served().size()) + " now, from the highest priority down");
      return Tables.list(summary)
          + (schedule.served().isEmpty() ? "" : "\n" + Tables.text(rows(IndexSpread::text)));
    }

    @Override
    public JsonNode json() {
      ObjectNode json = Json.document("schedule");
      json.set("inputs", inputs.get());
      json.put("users", population.users())
          .put("channels", population.channels())
          .put("tied", schedule.tied());
      json.set("served", Json.of(schedule.served().stream().map(this::id).toList()));
      json.putPOJO("rows", Json.lazily(csv()));
      return json.set("warnings", Json.of(warnings));
    }

    @Override
    public List<Row> csv() {
      return rows(priority -> priority);
    }

    @Override
    public List<Chart> charts() {
      Chart chart =
          new Chart("Priorities", Axis.linear("place among those served"), Axis.linear("priority"))
              .named("priority");
      for (int place = 0; place < schedule.served().size(); place++) {
        chart.curve(policy).add(place + 1, schedule.served().get(place).priority());
      }
      return List.of(chart);
    }

    private String id(Schedule.Served served) {
      return population.roster().orElseThrow().id(served.user());
    }

    private List<Row> rows(DoubleFunction<Object> priority) {
      Scenario scenario = population.scenario();
      return Tables.view(
          schedule.served().size(),
          place -> {
            Schedule.Served served = schedule.served().get(place);
            Row row =
                new Row()
                    .with("order", place + 1)
                    .with("id", id(served))
                    .with("state", served.state());
            if (scenario.hasLinks()) {
              QueueState state =
                  scenario
                      .queueStates(population.roster().orElseThrow().userClass(served.user()))
                      .get(served.state());
              row.with("queue", state.queue())
                  .with("rate_now", state.rate())
                  .with("on", state.on());
            }
            return row.with("priority", priority.apply(served.priority()));
          });
    }
  }
}
