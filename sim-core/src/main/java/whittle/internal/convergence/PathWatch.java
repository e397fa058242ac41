package whittle.internal.convergence;

import java.util.List;
import java.util.Optional;
import whittle.internal.engine.Engine;
import whittle.internal.fluid.FluidPath;
import whittle.internal.fluid.FluidWalk;
import whittle.internal.measure.Observer;
import whittle.internal.selection.Occupancy;

/**
 * Measures one replication against the relaxed optimum, and the fluid path and its limit if any.
 */
public final class PathWatch implements Observer {
  private final Occupancy optimum;
  private final List<Occupancy> limit;
  private final Optional<FluidWalk> fluid;
  private final int transientSlots;
  private final double perUser;
  private final double epsilon;
  private long slot;
  private long hittingTime = -1;
  private double largestDistance;
  private double distanceSum;
  private long measuredSlots;

  public PathWatch(
      Occupancy optimum,
      Optional<FluidPath> path,
      List<Occupancy> limit,
      long users,
      double epsilon) {
    this.optimum = optimum;
    this.limit = limit;
    this.fluid = path.map(FluidPath::again);
    this.transientSlots = path.map(FluidPath::transientSlots).orElse(0);
    this.perUser = 1.0 / (double) users;
    this.epsilon = epsilon;
  }

  @Override
  public void see(Engine engine, boolean measured) {
    Occupancy occupancy = engine.occupancy();
    if (slot < transientSlots) {
      FluidWalk walk = fluid.orElseThrow();
      largestDistance = Math.max(largestDistance, occupancy.distance(perUser, walk.state()));
      walk.step();
    }
    if (hittingTime < 0 && occupancy.distance(perUser, optimum) <= epsilon) {
      hittingTime = slot;
    }
    if (measured) {
      // Noise shifts the phase of a cycle, so the distance is to its nearest state.
      double nearest = Double.POSITIVE_INFINITY;
      for (int i = 0; i < limit.size(); i++) {
        nearest = Math.min(nearest, occupancy.distance(perUser, limit.get(i)));
      }
      distanceSum += nearest;
      measuredSlots++;
    }
    slot++;
  }

  /** Returns the hitting time, or -1 if the replication never arrived. */
  public double hittingTime() {
    return (double) hittingTime;
  }

  public double largestDistance() {
    return fluid.isPresent() ? largestDistance : Double.NaN;
  }

  public double steadyDistance() {
    return distanceSum / (double) measuredSlots;
  }
}
