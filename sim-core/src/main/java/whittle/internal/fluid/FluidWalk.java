package whittle.internal.fluid;

import whittle.internal.engine.FluidMap;
import whittle.internal.selection.Occupancy;
import whittle.model.Scenario;

/**
 * The fluid limit, slot by slot, watched for a fixed point or a cycle. Cycles are found by Brent's
 * method (1980): each state is compared with the one at the last power of 2.
 */
public final class FluidWalk {
  /** States this close, in L1, are the same but for rounding. */
  private static final double SAME = 1e-13;

  /** A path that returns while moving less than this is a dying oscillation, not a cycle. */
  private static final double MOVING = 1e-7;

  private static final int LEAST_HORIZON = 100_000;
  private static final int HORIZON_PER_PACKET = 10;
  private static final double SAME_COST = 1e-9;

  private final FluidMap map;
  private final double same;
  private final Occupancy state;
  private final Occupancy previous;
  private final Occupancy checkpoint;
  private final double[] classCosts;
  private double cost;
  private double checkpointCost;
  private int slot;
  private int period;

  public FluidWalk(FluidMap map, Occupancy origin) {
    this.map = map;
    same = SAME * map.coarseness();
    state = origin.copy();
    previous = origin.copy();
    checkpoint = origin.copy();
    classCosts = new double[origin.classes()];
    cost = map.cost(state, classCosts);
    checkpointCost = cost;
  }

  /** Returns the most slots that a path is followed for, unless more are asked. */
  public static int horizon(Scenario scenario) {
    return LEAST_HORIZON + HORIZON_PER_PACKET * scenario.buffer();
  }

  public void step() {
    double previousCost = cost;
    previous.copyFrom(state);
    map.step(state);
    cost = map.cost(state, classCosts);
    slot++;
    // Equal states have equal costs, and costs are much cheaper to compare.
    if (period == 0 && hasCost(previousCost) && state.distance(1, previous) < same) {
      period = 1;
    } else if (period == 0
        && hasCost(checkpointCost)
        && state.distance(1, checkpoint) < same
        && state.distance(1, previous) > MOVING) {
      period = slot - Integer.highestOneBit(slot - 1);
    }
    if (Integer.bitCount(slot) == 1) {
      checkpoint.copyFrom(state);
      checkpointCost = cost;
    }
  }

  /** A cost of 0 has no scale, so there the states alone decide. */
  private boolean hasCost(double other) {
    return Math.abs(other - cost) <= SAME_COST * Math.abs(cost) + SAME * SAME
        || Math.abs(cost) < MOVING;
  }

  /** Returns the present state, which each step changes in place. */
  public Occupancy state() {
    return state;
  }

  public FluidMap map() {
    return map;
  }

  public int slot() {
    return slot;
  }

  public double cost() {
    return cost;
  }

  /** Returns a class's part of the cost, before its weight. */
  public double classCost(int userClass) {
    return classCosts[userClass];
  }

  /** Returns 1 once the path is at a fixed point, the period once it is in a cycle, and else 0. */
  public int period() {
    return period;
  }
}
