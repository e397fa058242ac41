package whittle.internal.episode;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import whittle.internal.engine.roster.RosterEngine;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.measure.UserSums;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.run.Plan;

/** Plays the episodes of a roster. */
record RosterPlayer(RosterSetup setup, EpisodeProblem episode) implements Player {
  @Override
  public EpisodeTally emptyTally() {
    return new EpisodeTally(episode.slots(), 1, false, Optional.of(new UserSums(setup.population)));
  }

  @Override
  public Totals play(Plan plan, long seed, EpisodeTally tally) {
    RosterEngine engine = new RosterEngine(setup, seed, 0);
    double cost = 0;
    double regret = 0;
    double weight = 1;
    for (int slot = 0; slot < episode.slots(); slot++) {
      engine.step(setup.regrets(slot), weight);
      tally.bySlot[slot].add(engine.cost());
      cost += weight * engine.cost();
      regret += weight * engine.regret();
      weight *= episode.discount();
    }
    int[] states = engine.states();
    IntToDoubleFunction ending =
        user -> episode.finalCosts()[setup.cells.roster().userClass(user)][states[user]];
    double finalCost = IntStream.range(0, states.length).mapToDouble(ending).sum() / states.length;
    double lastWeight = weight;
    engine.takeTotals(
        totals -> {
          Arrays.setAll(
              totals.cost,
              user ->
                  setup.constants().weight(user) * totals.cost[user]
                      + lastWeight * ending.applyAsDouble(user));
          tally.users.orElseThrow().add(totals, 1);
        });
    tally.bySlot[episode.slots()].add(finalCost);
    tally.byClass[0].add(cost + weight * finalCost);
    return new Totals(cost + weight * finalCost, regret);
  }
}
