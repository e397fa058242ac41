package whittle.experiment;

import java.util.List;

/**
 * A policy's fluid limit through an {@link Episode}.
 *
 * @param cost the discounted total per user
 * @param trajectory each slot's cost with no discount, and its L1 distance to the bound's plan
 * @param finalCost of the state after the last slot, with no discount
 */
public record EpisodeFluid(
    double cost, EpisodeBound bound, List<FluidResult.Point> trajectory, double finalCost) {}
