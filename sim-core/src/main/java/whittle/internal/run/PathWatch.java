package whittle.internal.run;

import java.util.List;
import whittle.internal.engine.FluidMap;
import whittle.internal.selection.Occupancy;

/** Measures one replication against the fluid path, its limit and the relaxed optimum. */
final class PathWatch implements Replication.Observer {
  private final FluidPath path;
  private final List<Occupancy> limit;
  private final FluidMap map;
  private final Occupancy fluid;
  private final double perUser;
  private final double epsilon;
  private long slot;
  private long hittingTime = -1;
  private double largestDistance;
  private double distanceSum;
  private long measuredSlots;

  PathWatch(FluidPath path, List<Occupancy> limit, long users, double epsilon) {
    this.path = path;
    this.limit = limit;
    this.map = path.newMap();
    this.fluid = path.origin().copy();
    this.perUser = 1.0 / (double) users;
    this.epsilon = epsilon;
  }

  @Override
  public void see(Occupancy occupancy, boolean measured) {
    if (slot < path.transientSlots()) {
      largestDistance = Math.max(largestDistance, occupancy.distance(perUser, fluid));
      map.step(fluid);
    }
    if (hittingTime < 0 && occupancy.distance(perUser, path.optimum()) <= epsilon) {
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
  double hittingTime() {
    return (double) hittingTime;
  }

  double largestDistance() {
    return largestDistance;
  }

  double steadyDistance() {
    return distanceSum / (double) measuredSlots;
  }
}
