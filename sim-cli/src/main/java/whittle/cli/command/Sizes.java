package whittle.cli.command;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.output.Terminal;
import whittle.experiment.Episode;
import whittle.experiment.Simulation;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * The populations of a command that takes several.
 *
 * @param limit the scenario that they tend to
 */
record Sizes(Scenario limit, List<Population> populations) {
  private static final long LARGEST = 1_000_000_000;
  private static final long LARGEST_ONE_BY_ONE = 100_000;

  /** By default, the powers of ten that give each class a user, and the system a channel. */
  static Sizes of(Inputs inputs, Scenario scenario, long smallest, boolean oneByOne) {
    double smallestPart =
        scenario.classes().stream()
            .mapToDouble(each -> each.share().doubleValue() / scenario.totalShare().doubleValue())
            .reduce(scenario.alpha(), Math::min);
    long largest = oneByOne ? LARGEST_ONE_BY_ONE : LARGEST;
    String usual =
        LongStream.iterate(
                largest,
                users ->
                    users == largest || (users >= smallest && (double) users * smallestPart >= 1),
                users -> users / 10)
            .mapToObj(Long::toString)
            .collect(Collectors.joining(","));
    List<Population> populations =
        inputs.sizes(usual).stream()
            .distinct()
            .sorted()
            .map(users -> inputs.population(scenario, users))
            .toList();
    return new Sizes(
        inputs.settings().find(Key.CHANNELS).isPresent() ? populations.get(0).scenario() : scenario,
        populations);
  }

  List<Long> users() {
    return populations.stream().map(Population::users).toList();
  }

  /** Refuses options that some size cannot take, before any is run. */
  void check(Simulation options, Optional<Episode> episode) {
    populations.forEach(population -> check(population, options, episode));
  }

  /** Likewise for one size. */
  static void check(Population population, Simulation options, Optional<Episode> episode) {
    episode.ifPresentOrElse(
        each -> each.check(population, options), () -> options.check(population));
  }

  /** Solves the bound of an episode in the limit, which the sizes mostly share. */
  double bound(Episode episode, Ties ties, Terminal terminal) {
    return terminal.withProgress("bound", progress -> episode.bound(limit, ties, progress)).bound();
  }
}
