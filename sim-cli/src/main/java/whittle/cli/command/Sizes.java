package whittle.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import whittle.cli.input.Inputs;
import whittle.cli.input.Key;
import whittle.cli.input.Settings;
import whittle.cli.input.Value;
import whittle.cli.output.Terminal;
import whittle.cli.text.Texts;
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
  private static final int MOST_REPEATED = 1_000;
  private static final long LARGEST = 1_000_000_000;
  private static final long LARGEST_ONE_BY_ONE = 100_000;

  /** By default, the powers of ten that give each class a user, and the system a channel. */
  static Sizes of(Inputs inputs, Scenario scenario, long smallest, boolean oneByOne) {
    Optional<Population> own = inputs.ownPopulation();
    if (own.isPresent()) {
      return repeated(own.get(), inputs.settings());
    }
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

  /** A population grows by whole copies of itself, each with its channels. */
  private static Sizes repeated(Population own, Settings settings) {
    int classes = own.scenario().classes().size();
    if (classes > MOST_REPEATED) {
      throw settings
          .require(Key.POPULATION)
          .refuse(
              "this needs N to grow, so it repeats the population and follows each different user"
                  + " as a class, and "
                  + Texts.count(classes)
                  + " are more than the limit of 1,000; simulate gives the gap of the population"
                  + " itself");
    }
    String usual =
        LongStream.of(1, 10, 100, 1_000)
            .mapToObj(copies -> Long.toString(copies * own.users()))
            .collect(Collectors.joining(","));
    List<Population> populations = new ArrayList<>();
    for (long users :
        settings.get(Key.USERS, usual).items().stream()
            .mapToLong(Value::whole)
            .distinct()
            .sorted()
            .toArray()) {
      if (users % own.users() != 0) {
        throw settings
            .require(Key.USERS)
            .refuse(
                "a population is repeated a whole number of times; use multiples of its "
                    + Texts.count(own.users())
                    + " users");
      }
      populations.add(own.scenario().population(users, users / own.users() * own.channels()));
    }
    return new Sizes(populations.get(0).scenario(), populations);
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
