package whittle.cli.command;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.PolicyChoice;
import whittle.cli.output.Echo;
import whittle.cli.output.Json;
import whittle.cli.output.OutputDirectory;
import whittle.cli.output.Result;
import whittle.cli.output.Tables;
import whittle.cli.output.Terminal;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.EngineType;
import whittle.experiment.Episode;
import whittle.experiment.Simulation;
import whittle.model.ArrivalLaw;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.policy.Policy;

/** Compares simulations with the bound and the fluid limit as N grows. */
final class ConvergeCommand implements Command {

  @Override
  public Usage usage() {
    return Usage.of(
            "converge",
            "Measure how policies approach the bound and the fluid limit as N grows. --users and"
                + " --policy take lists (default: 10 to 1e9; whittle,max-weight).",
            "converge --users 1e3,1e5,1e7 --policy whittle --out converge",
            Key.RUNNING,
            Key.EPSILON,
            Key.FLUID_ARRIVALS,
            Key.OUT)
        .withEpisodes();
  }

  @Override
  public Result run(Inputs asGiven, Terminal terminal) {
    Inputs inputs = asGiven.asClasses();
    Scenario scenario = inputs.scenario();
    Simulation.Builder builder = inputs.options(EngineType.AUTO);
    Simulation options = builder.build();
    List<PolicyChoice> choices = inputs.policies("whittle," + inputs.rival());
    Map<String, Policy> policies = new LinkedHashMap<>();
    choices.forEach(choice -> policies.put(choice.name(), choice.in(scenario)));
    Sizes sizes =
        Sizes.of(
            inputs,
            scenario,
            10,
            options.engine() == EngineType.USERS
                || policies.values().stream().anyMatch(Policy::usesHistory));
    Optional<Episode> episode = inputs.episode();
    episode.ifPresent(each -> inputs.refuseInEpisode(Key.EPSILON, Key.FLUID_ARRIVALS));
    policies.values().forEach(policy -> sizes.check(builder.policy(policy).build(), episode));
    ObjectNode echo = Echo.addOptions(Echo.scenario(inputs, scenario), options);
    echo.set("users", Json.of(sizes.users()));
    echo.set("policy", Json.of(policies.keySet()));
    Echo.addOwnPolicies(echo, choices);
    Job job = new Job(inputs, terminal, options, policies, sizes, echo);
    return episode.map(job::episodes).orElseGet(job::longRun);
  }

  /** What has been read and checked. */
  private record Job(
      Inputs inputs,
      Terminal terminal,
      Simulation options,
      Map<String, Policy> policies,
      Sizes sizes,
      ObjectNode echo) {
    Result episodes(Episode episode) {
      Optional<OutputDirectory> directory = directory();
      options.replications().ifPresent(count -> echo.put("replications", count));
      EpisodeConvergeResult result =
          new EpisodeConvergeResult(
              sizes.limit(),
              episode,
              sizes.bound(episode, options.ties(), terminal),
              each(simulation -> episode.converge(sizes.limit(), simulation, sizes.populations())),
              Echo.addEpisode(echo, episode));
      directory.ifPresent(out -> out.write("converge.csv", Tables.csv(result.csv())));
      directory.ifPresent(result.figure()::save);
      return result;
    }

    private Optional<OutputDirectory> directory() {
      return inputs.settings().find(Key.OUT).map(OutputDirectory::prepare);
    }

    /** Runs the policies in turn, under one bar. */
    private <T> Map<String, T> each(Function<Simulation, T> run) {
      return terminal.withProgress(
          "converge",
          progress -> {
            Map<String, T> done = new LinkedHashMap<>();
            policies.forEach(
                (name, policy) -> {
                  Simulation own = options.toBuilder().policy(policy).progress(progress).build();
                  done.put(name, run.apply(own.asPart(done.size(), policies.size())));
                });
            return done;
          });
    }

    Result longRun() {
      Optional<ArrivalLaw[]> fluidLaws = inputs.laws(Key.FLUID_ARRIVALS);
      UnaryOperator<Scenario> fluidModel =
          simulated -> fluidLaws.map(simulated::withArrivals).orElse(simulated);
      try {
        Objects.requireNonNull(fluidModel.apply(sizes.limit()));
      } catch (InputException refusal) {
        throw new InputException(Key.spell(Key.FLUID_ARRIVALS), refusal.problem());
      }
      double epsilon = inputs.epsilon();
      Optional<OutputDirectory> directory = directory();
      Map<String, ConvergenceResult> results =
          each(
              simulation ->
                  simulation.converge(sizes.limit(), epsilon, sizes.populations(), fluidModel));
      int replications = options.replications().orElse(Simulation.CONVERGE_REPLICATIONS);
      echo.put("replications", replications).put("epsilon", epsilon);
      fluidLaws.ifPresent(
          laws ->
              echo.set(
                  "fluid_arrivals",
                  Json.of(Arrays.stream(laws).map(ArrivalLaw::toString).toList())));
      ConvergeResult result =
          new ConvergeResult(sizes.limit(), options, replications, results, echo);
      directory.ifPresent(out -> out.write("converge.csv", Tables.csv(result.csv())));
      directory.ifPresent(result.figure()::save);
      return result;
    }
  }
}
