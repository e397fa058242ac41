package whittle.internal.fluid;

import java.util.OptionalDouble;
import whittle.internal.selection.Occupancy;

/** Tells a path that swings for ever from one that is slow, by spans of doubling length. */
final class Wandering {
  private static final int SHORTEST_SPAN = 2_048;
  private static final double LEAST_SPEED = 1e-3;

  /** A path that swings travels this many times farther than it gets. */
  private static final double DETOUR = 50;

  /** It keeps this share of its speed from one span to the next. */
  private static final double UNDAMPED = 0.95;

  private final Occupancy previous;
  private final Occupancy checkpoint;
  private double travelled;
  private double costs;
  private double lastSpeed = Double.POSITIVE_INFINITY;
  private OptionalDouble cost = OptionalDouble.empty();

  Wandering(Occupancy origin) {
    previous = origin.copy();
    checkpoint = origin.copy();
  }

  void see(FluidWalk walk) {
    travelled += walk.state().distance(1, previous);
    costs += walk.cost();
    previous.copyFrom(walk.state());
    if (Integer.bitCount(walk.slot()) == 1) {
      double span = Math.max(1, walk.slot() / 2);
      double speed = travelled / span;
      boolean swings =
          span >= SHORTEST_SPAN
              && speed > Math.max(LEAST_SPEED, UNDAMPED * lastSpeed)
              && travelled > DETOUR * walk.state().distance(1, checkpoint);
      cost = swings ? OptionalDouble.of(costs / span) : OptionalDouble.empty();
      lastSpeed = speed;
      travelled = 0;
      costs = 0;
      checkpoint.copyFrom(walk.state());
    }
  }

  OptionalDouble cost() {
    return cost;
  }
}
