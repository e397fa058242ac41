package whittle.internal.episode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.engine.Engine;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.series.Moments;
import whittle.stats.Estimate;

/** What some episodes showed besides their totals. Costs are per user. */
public final class EpisodeTally {
  private final Setup setup;
  private final EpisodeProblem episode;
  private final Optional<EpisodePath> path;
  private final double[][] finalCosts;

  /** Each slot's cost, and then the last state's. */
  private final Moments[] bySlot;

  private final Moments[] byClass;
  private final Moments meanDistance = new Moments();
  private final Moments largestDistance = new Moments();

  /** One episode's discounted sums. */
  record Totals(double cost, double regret) {}

  /** Takes the fluid path to measure distances to, if any. */
  EpisodeTally(Setup setup, EpisodeProblem episode, Optional<EpisodePath> path) {
    this.setup = setup;
    this.episode = episode;
    this.path = path;
    finalCosts = episode.finalCosts();
    bySlot = Stream.generate(Moments::new).limit(episode.slots() + 1L).toArray(Moments[]::new);
    byClass = Stream.generate(Moments::new).limit(finalCosts.length).toArray(Moments[]::new);
  }

  /** Takes an engine from slot 0 to the horizon. */
  Totals play(Engine engine) {
    Ledger ledger = new Ledger(setup);
    double users = (double) setup.population().users();
    double[] classTotals = new double[byClass.length];
    double[] paid = new double[byClass.length];
    double cost = 0;
    double regret = 0;
    double distances = 0;
    double largest = 0;
    double weight = 1;
    for (int slot = 0; slot < episode.slots(); slot++) {
      ledger.turnTo(slot);
      engine.step(ledger);
      bySlot[slot].add(ledger.cost());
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
      double own = engine.occupancy().cells(k).sum(finalCosts[k]);
      finalCost += own / users;
      byClass[k].add((classTotals[k] + weight * own) / (double) setup.population().users(k));
    }
    bySlot[episode.slots()].add(finalCost);
    meanDistance.add(distances / episode.slots());
    largestDistance.add(largest);
    return new Totals(cost + weight * finalCost, regret);
  }

  void addAll(EpisodeTally other) {
    IntStream.range(0, bySlot.length).forEach(slot -> bySlot[slot].addAll(other.bySlot[slot]));
    IntStream.range(0, byClass.length).forEach(k -> byClass[k].addAll(other.byClass[k]));
    meanDistance.addAll(other.meanDistance);
    largestDistance.addAll(other.largestDistance);
  }

  /** Returns each slot's cost, with no discount. */
  public List<Estimate> slotCosts() {
    return Arrays.stream(bySlot).limit(episode.slots()).map(Moments::estimate).toList();
  }

  public Estimate finalCost() {
    return bySlot[episode.slots()].estimate();
  }

  /** Returns each class's total per user of its own. */
  public List<Estimate> classCosts() {
    return Arrays.stream(byClass).map(Moments::estimate).toList();
  }

  /** Returns the L1 distance to the fluid path after a slot, as a mean over the slots. */
  public Optional<Estimate> meanDistance() {
    return path.map(fluid -> meanDistance.estimate());
  }

  public Optional<Estimate> largestDistance() {
    return path.map(fluid -> largestDistance.estimate());
  }
}
