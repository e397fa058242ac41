package whittle.internal.episode;

import java.util.Optional;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.engine.users.UsersEngine;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.run.Plan;

/**
 * Plays the episodes of a population of classes.
 *
 * @param path the fluid path to measure distances to, if any
 */
record ClassPlayer(Setup setup, EpisodeProblem episode, Optional<EpisodePath> path)
    implements Player {
  @Override
  public void prepare(Plan plan) {
    int atOnce = plan.sideBySide();
    plan.prepareKernel(
        setup, atOnce * UsersEngine.threadsUsed(plan.population(), plan.threads() / atOnce));
  }

  @Override
  public EpisodeTally emptyTally() {
    return new EpisodeTally(
        episode.slots(), setup.models().size(), path.isPresent(), Optional.empty());
  }

  @Override
  public Totals play(Plan plan, long seed, EpisodeTally tally) {
    try (Engine engine = plan.open(setup, seed, plan.threads() / plan.sideBySide(), true)) {
      return play(engine, tally);
    }
  }

  private Totals play(Engine engine, EpisodeTally tally) {
    Ledger ledger = new Ledger(setup);
    double users = (double) setup.population().users();
    double[] classTotals = new double[ledger.classes()];
    double[] paid = new double[ledger.classes()];
    double cost = 0;
    double regret = 0;
    double distances = 0;
    double largest = 0;
    double weight = 1;
    for (int slot = 0; slot < episode.slots(); slot++) {
      ledger.turnTo(slot);
      engine.step(ledger);
      tally.bySlot[slot].add(ledger.cost());
      cost += weight * ledger.cost();
      regret += weight * ledger.regret();
      for (int k = 0; k < paid.length; k++) {
        classTotals[k] += weight * setup.models().get(k).weight() * (ledger.classCost(k) - paid[k]);
        paid[k] = ledger.classCost(k);
      }
      if (path.isPresent()) {
        double distance = engine.occupancy().distance(1 / users, path.get().states().get(slot + 1));
        distances += distance;
        largest = Math.max(largest, distance);
      }
      weight *= episode.discount();
    }
    double finalCost = 0;
    for (int k = 0; k < paid.length; k++) {
      double own = engine.occupancy().cells(k).sum(episode.finalCosts()[k]);
      finalCost += own / users;
      tally.byClass[k].add((classTotals[k] + weight * own) / (double) setup.population().users(k));
    }
    tally.bySlot[episode.slots()].add(finalCost);
    tally.meanDistance.add(distances / episode.slots());
    tally.largestDistance.add(largest);
    return new Totals(cost + weight * finalCost, regret);
  }
}
