package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.Measure;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.experiment.EngineType;
import whittle.experiment.Episode;
import whittle.experiment.EpisodeResult;
import whittle.experiment.Simulation;
import whittle.model.Population;
import whittle.model.Scenario;

/** Simulates one population under one policy, or several side by side. */
final class SimulateCommand implements Command {
  @Override
  public Usage usage() {
    return Usage.of(
            "simulate",
            "Simulate N users (default: 1e6) under a policy (default: whittle), or a list of them"
                + " side by side.",
            "simulate --users 1e4 --policy whittle,max-weight --delays",
            Key.RUNNING,
            Key.DELAYS,
            Key.DELAY_USERS,
            Key.OUT)
        .withEpisodes();
  }

  @Override
  public Result run(Inputs inputs, Terminal terminal) {
    Scenario scenario = inputs.scenario();
    Population population = inputs.population(scenario, "1e6");
    List<PolicyChoice> choices = inputs.differentPolicies();
    Optional<Episode> episode =
        population.roster().isPresent() ? inputs.episode() : inputs.episode(Key.OUT);
    Simulation.Builder builder =
        inputs.options(episode.isPresent() ? EngineType.AUTO : EngineType.USERS);
    inputs.delayUsers().ifPresent(builder::delays);
    List<Simulation> simulations =
        choices.stream().map(choice -> builder.policy(choice.in(scenario)).build()).toList();
    simulations.forEach(simulation -> Sizes.check(population, simulation, episode));
    Supplier<ObjectNode> echo =
        () -> {
          ObjectNode node = Echo.scenario(inputs, scenario).put("users", population.users());
          node.set(
              "policy",
              Json.of(
                  choices.size() == 1
                      ? choices.get(0).name()
                      : choices.stream().map(PolicyChoice::name).toList()));
          Echo.addOptions(node, simulations.get(0))
              .put("replications", simulations.get(0).replications().orElse(1));
          inputs.delayUsers().ifPresent(users -> node.put("delay_users", users));
          return Echo.addOwnPolicies(node, choices);
        };
    if (episode.isPresent()) {
      return episodes(episode.get(), population, simulations, echo.get(), inputs, terminal);
    }
    Optional<OutputDirectory> directory =
        population
            .roster()
            .flatMap(any -> inputs.settings().find(Key.OUT))
            .map(OutputDirectory::prepare);
    List<SimulateResult> results =
        each(
            "simulate",
            simulations,
            terminal,
            simulation ->
                new SimulateResult(population, simulation, simulation.run(population), echo));
    directory.ifPresent(
        out ->
            UserReport.save(
                results.stream().flatMap(each -> each.users.stream()).toList(),
                results.get(0).measure,
                out));
    return results.size() == 1 ? results.get(0) : new SideBySide(results, echo);
  }

  private static Result episodes(
      Episode episode,
      Population population,
      List<Simulation> simulations,
      ObjectNode echo,
      Inputs inputs,
      Terminal terminal) {
    Optional<OutputDirectory> directory =
        inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);
    Simulation first = simulations.get(0);
    terminal.withProgress("bound", progress -> episode.bound(population, first.ties(), progress));
    List<EpisodeRuns.OfPolicy> runs =
        each(
            "simulate",
            simulations,
            terminal,
            simulation -> {
              EpisodeResult run = episode.simulate(population, simulation);
              String name = simulation.policy().name();
              return new EpisodeRuns.OfPolicy(
                  name,
                  run,
                  episode.cautions(population.scenario(), simulation.policy(), simulation.ties()),
                  UserReport.of(name, population, run));
            });
    if (first.replications().isEmpty()) {
      echo.remove("replications");
    }
    EpisodeRuns result = new EpisodeRuns(population, episode, runs, Echo.addEpisode(echo, episode));
    directory.ifPresent(out -> out.write("trajectory.csv", Tables.csv(result.trajectories())));
    directory.ifPresent(out -> result.figure().save(out));
    directory.ifPresent(
        out -> UserReport.save(result.users(), Measure.of(population.scenario()), out));
    return result;
  }

  /** Runs the simulations in turn, under one bar. */
  static <T> List<T> each(
      String task, List<Simulation> simulations, Terminal terminal, Function<Simulation, T> run) {
    return terminal.withProgress(
        task,
        progress ->
            IntStream.range(0, simulations.size())
                .mapToObj(
                    i ->
                        simulations.get(i).toBuilder()
                            .progress(progress)
                            .build()
                            .asPart(i, simulations.size()))
                .map(run)
                .toList());
  }
}
