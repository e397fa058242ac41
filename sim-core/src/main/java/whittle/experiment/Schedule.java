package whittle.experiment;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.planning.Relaxation;
import whittle.internal.random.Streams;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.RosterSelector;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.Ties;

/**
 * Whom a policy serves now, among the users of a roster in their own states.
 *
 * @param served from the highest priority down; under {@link whittle.model.Scenario#atMost} they
 *     may be fewer than the channels
 * @param tied how many users were alike to the policy where the channels ran out, if the seed
 *     decided among them; or else 0
 */
public record Schedule(List<Served> served, int tied) {
  /**
   * One user who is served.
   *
   * @param user its number in the roster
   * @param priority the policy's number. For a policy that decides from the counts, it is what
   *     serving the user saves at the bound's price
   */
  public record Served(int user, int state, double priority) {}

  /** Returns each user's state, or refuses the first who has none. */
  static int[] states(Population population) {
    Roster roster =
        population
            .roster()
            .orElseThrow(
                () ->
                    new InputException(
                        "population", "a schedule needs a roster of users with their states"));
    return IntStream.range(0, roster.users())
        .map(
            user ->
                roster
                    .state(user)
                    .orElseThrow(
                        () ->
                            new InputException(
                                "population",
                                roster.nameOfUser(user)
                                    + (roster.queue(user).isPresent()
                                        ? " has fading or bursts, so its queue is not its whole"
                                            + " state; give rate_now and on too, or its state"
                                        : " has no state; give every user its state"
                                            + (population.scenario().hasQueues()
                                                ? ", or its queue"
                                                : "")))))
        .toArray();
  }

  static Schedule of(
      Population population,
      int[] states,
      Discipline discipline,
      Relaxation relaxation,
      long seed) {
    if (!discipline.hasFluidLimit()) {
      throw new InputException(
          "policy",
          discipline.name()
              + " "
              + discipline.nature()
              + ", and a schedule knows only the present; use a policy without memory");
    }
    RosterSelector selector =
        discipline
            .rosterSelectors(population)
            .apply(
                new Discipline.Inputs(
                    population, relaxation, Optional.empty(), new Streams(seed).next()));
    byte[] mask = new byte[states.length];
    selector.select(states, mask);
    Roster roster = population.roster().orElseThrow();
    List<List<Ratio>> priorities = discipline.priorities(population.scenario(), relaxation);
    int direction =
        discipline.ties() == Ties.RANDOM ? 0 : discipline.ties() == Ties.LONGEST ? -1 : 1;
    List<ClassModel> models = ClassModel.inTurn(population.scenario());
    return new Schedule(
        IntStream.range(0, mask.length)
            .filter(user -> mask[user] == 1)
            .mapToObj(
                user ->
                    new Served(
                        user,
                        states[user],
                        Analysis.shown(priorities.get(roster.userClass(user)).get(states[user]))))
            .sorted(
                Comparator.comparingDouble((Served each) -> -each.priority)
                    .thenComparingInt(
                        each ->
                            direction == 0
                                ? 0
                                : direction
                                    * models
                                        .get(roster.userClass(each.user))
                                        .arm()
                                        .level(each.state)))
            .toList(),
        selector.tied());
  }
}
