package whittle.internal.episode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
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

  /** The share of each class that a shaken path scatters in each slot. */
  private static final double SHAKE = 1e-10;

  public static EpisodePath of(
      Scenario scenario,
      FluidAllocator allocator,
      EpisodeProblem episode,
      DoubleConsumer progress) {
    return follow(
        scenario,
        allocator,
        episode,
        (state, slot) -> progress.accept((double) slot / episode.slots()));
  }

  /**
   * Shows the state after each slot, with the next slot's number, to a visitor who may change it.
   */
  private static EpisodePath follow(
      Scenario scenario,
      FluidAllocator allocator,
      EpisodeProblem episode,
      ObjIntConsumer<Occupancy> visitor) {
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
      visitor.accept(state, slot + 1);
      states.add(state.copy());
    }
    double[][] finalCosts = episode.finalCosts();
    double finalCost = 0;
    for (int k = 0; k < finalCosts.length; k++) {
      finalCost += state.cells(k).sum(finalCosts[k]);
    }
    return new EpisodePath(List.copyOf(states), costs, finalCost, total + weight * finalCost);
  }

  /**
   * Returns how many times larger tiny disturbances grow than if they only added up. It follows the
   * path again, and after each slot spreads a trace of each class evenly over its occupied states.
   */
  public double magnification(Scenario scenario, FluidAllocator allocator, EpisodeProblem episode) {
    EpisodePath shaken = follow(scenario, allocator, episode, (state, slot) -> shake(state));
    return IntStream.range(0, states.size())
            .mapToDouble(slot -> states.get(slot).distance(1, shaken.states.get(slot)))
            .max()
            .orElseThrow()
        / (SHAKE * episode.slots());
  }

  private static void shake(Occupancy state) {
    for (int k = 0; k < state.classes(); k++) {
      Cells cells = state.cells(k);
      double total = cells.total();
      int[] occupied = cells.occupied().toArray();
      Arrays.stream(occupied).forEach(cell -> cells.add(cell, SHAKE * total / occupied.length));
      cells.scaleTo(total, 0);
    }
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
