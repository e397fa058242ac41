package whittle.internal.episode;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Starts;
import whittle.internal.engine.roster.RosterStart;
import whittle.internal.facade.Facade;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.planning.LongRun;
import whittle.internal.rules.Rule;
import whittle.internal.run.Plan;
import whittle.internal.run.RunOptions;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * A population at slot 0 of an episode, with the relaxed problem from those whole users. Making one
 * checks every limit, and solves nothing.
 *
 * @param users for a roster whose users start by chance, their mean numbers
 * @param byUser present for a roster
 */
public record EpisodeStart(
    Population population, Occupancy users, EpisodeProblem problem, Optional<RosterStart> byUser) {
  public static EpisodeStart of(
      Population population, Ties ties, InitialState start, int slots, double discount) {
    Scenario scenario = population.scenario();
    LongRun longRun = longRun(scenario, ties, start);
    Optional<RosterStart> byUser =
        population.roster().map(any -> new RosterStart(population, longRun::optimum, start));
    Occupancy users =
        byUser
            .map(each -> Occupancy.of(each.meanUsers()))
            .orElseGet(() -> Starts.users(population, longRun::optimum, start));
    double[][] fractions = new double[users.classes()][];
    Arrays.setAll(
        fractions,
        k ->
            Arrays.stream(users.cells(k).toArray())
                .map(count -> count / (double) population.users())
                .toArray());
    return new EpisodeStart(
        population,
        users,
        new EpisodeProblem(scenario, longRun, fractions, slots, discount),
        byUser);
  }

  /** Returns the users in each cell, and refuses a roster in which chance decides that. */
  public Occupancy wholeUsers() {
    byUser.ifPresent(RosterStart::states);
    return users;
  }

  /** Returns the relaxed problem of a scenario with no size, whose start is not rounded. */
  public static EpisodeProblem unrounded(
      Scenario scenario, Ties ties, InitialState start, int slots, double discount) {
    LongRun longRun = longRun(scenario, ties, start);
    double[][] fractions = Starts.fractions(ClassModel.of(scenario), longRun::optimum, start);
    return new EpisodeProblem(scenario, longRun, fractions, slots, discount);
  }

  private static LongRun longRun(Scenario scenario, Ties ties, InitialState start) {
    RankTable.requireRule(scenario, ties);
    start.check(scenario);
    return new LongRun(scenario, ties);
  }

  /** Plans the episodes that a simulation asks for, without asking whether the heap holds them. */
  public Plan plan(Facade<RunOptions> simulation, Facade<Rule> policy, OptionalInt episodes) {
    RunOptions asked = RunOptions.of(simulation);
    if (asked.slots().isPresent() || asked.warmup().isPresent()) {
      throw new InputException(
          asked.slots().isPresent() ? "slots" : "warmup",
          "an episode is its horizon's slots, with no warm-up; leave this out, and set the"
              + " replications for more or less work");
    }
    if (asked.delayUsers() > 0) {
      throw new InputException(
          "delays",
          "percentiles are of the steady state, which an episode does not have; leave this out");
    }
    Discipline fitted = Discipline.of(policy, asked.discipline().ties(), problem);
    return Plan.forEpisodes(population, asked, fitted, problem.slots(), episodes);
  }
}
