package whittle.internal.episode;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import whittle.internal.engine.FluidMap;
import whittle.internal.planning.EpisodePlan;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.selection.FluidAllocator;
import whittle.internal.selection.Occupancy;
import whittle.model.Scenario;

/**
 * A policy's fluid limit through an episode.
 *
 * @param states the fractions as each slot begins, and after the last
 * @param costs of each slot, with no discount
 * @param finalCost of the last state, likewise
 */
public record EpisodePath(List<Occupancy> states, double[] costs, double finalCost, double total) {
  /** The plan is no more exact than this. */
  private static final double PLAN_ERROR = 1e-8;

  public static EpisodePath of(
      Scenario scenario,
      FluidAllocator allocator,
      EpisodeProblem episode,
      DoubleConsumer progress) {
    FluidMap map = new FluidMap(scenario, allocator);
    Occupancy state = Occupancy.of(episode.start());
    List<Occupancy> states = new ArrayList<>(List.of(state.copy()));
    double[] costs = new double[episode.slots()];
    double[] byClass = new double[state.classes()];
    double total = 0;
    double weight = 1;
    for (int slot = 0; slot < costs.length; slot++) {
      allocator.stayAt(slot);
      costs[slot] = map.cost(state, byClass);
      total += weight * costs[slot];
      weight *= episode.discount();
      map.step(state);
      states.add(state.copy());
      progress.accept((slot + 1.0) / costs.length);
    }
    double[][] finalCosts = episode.finalCosts();
    double finalCost = 0;
    for (int k = 0; k < finalCosts.length; k++) {
      finalCost += state.cells(k).sum(finalCosts[k]);
    }
    return new EpisodePath(List.copyOf(states), costs, finalCost, total + weight * finalCost);
  }

  /** Returns the L1 distance to the bound's plan as a slot begins. */
  public double distanceToPlan(int slot, EpisodePlan plan) {
    Occupancy state = states.get(slot);
    double distance = 0;
    for (int k = 0; k < state.classes(); k++) {
      for (int cell : plan.reachable(slot, k)) {
        distance += Math.abs(state.cells(k).get(cell) - plan.mass(slot, k, cell));
      }
    }
    return distance < PLAN_ERROR ? 0 : distance;
  }
}
