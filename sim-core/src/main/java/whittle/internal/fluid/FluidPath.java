package whittle.internal.fluid;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import whittle.internal.engine.FluidMap;
import whittle.internal.engine.Starts;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.FluidAllocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InitialState;
import whittle.model.Scenario;

/**
 * The fluid limit's path from one start, followed until it reaches a fixed point or a cycle, or
 * runs out of slots.
 */
public final class FluidPath {

  private static final int LONGEST_KEPT_CYCLE = 1_000;

  private static final int SHORTEST_TRANSIENT = 20;
  private static final int TRANSIENT_SLOTS_PER_LEVEL = 10;

  private final Scenario scenario;
  private final Supplier<FluidAllocator> policy;
  private final double bound;
  private final Occupancy optimum;
  private final Occupancy origin;
  private final FluidWalk walk;
  private final int period;
  private final List<Point> trajectory = new ArrayList<>();

  /** One slot's cost per user, and its L1 distance to the relaxed optimum. */
  public record Point(int slot, double cost, double distance) {}

  /** Follows the path for exactly so many slots, or by default until it repeats itself. */
  public FluidPath(
      Scenario scenario, Discipline discipline, InitialState start, OptionalInt slots) {
    slots.ifPresent(asked -> Require.within("slots", asked, 1, Limits.FLUID_SLOTS));
    start.check(scenario);
    this.scenario = scenario;
    this.policy = discipline.fluid(scenario);
    RelaxedOptimum relaxed = RelaxedOptimum.of(scenario, discipline.ties());
    this.bound = relaxed.bound();
    this.optimum = Occupancy.of(relaxed.fixedPoint());
    this.origin = Occupancy.of(Starts.fractions(relaxed, start));
    this.walk = new FluidWalk(newMap(), origin);
    int last = slots.orElse(walk.map().affordable(FluidWalk.horizon(scenario)));
    note();
    while (walk.slot() < last && (slots.isPresent() || walk.period() == 0)) {
      walk.step();
      note();
    }
    period =
        walk.period() == 1 && SlowModes.mayCreep(walk.state(), scenario, newMap())
            ? 0
            : walk.period();
  }

  private void note() {
    trajectory.add(new Point(walk.slot(), walk.cost(), walk.state().distance(1, optimum)));
  }

  public List<Point> trajectory() {
    return trajectory;
  }

  public double bound() {
    return bound;
  }

  /** Returns 1 for a fixed point, more for a cycle, and nothing if the path reached neither. */
  public OptionalInt period() {
    return period > 0 ? OptionalInt.of(period) : OptionalInt.empty();
  }

  /** Returns the mean cost over one period, or else over the path's last quarter. */
  public double cost() {
    int averaged = period > 0 ? period : Math.max(1, trajectory.size() / 4);
    double sum = 0;
    for (Point point : trajectory.subList(trajectory.size() - averaged, trajectory.size())) {
      sum += point.cost();
    }
    return sum / averaged;
  }

  /** Returns the first slot within this radius of the relaxed optimum. */
  public OptionalInt hittingTime(double epsilon) {
    return trajectory.stream()
        .filter(point -> point.distance() <= epsilon)
        .mapToInt(Point::slot)
        .findFirst();
  }

  /**
   * Returns the factor by which a disturbance of the fixed point, if there is one, shrinks in a
   * slot.
   */
  public OptionalDouble convergenceRate() {
    // Rounding to whole users disturbs cells that the fixed point leaves empty, and so gives
    // another rate.
    return period == 1 && walk.map().coarseness() == 1
        ? OptionalDouble.of(LocalRate.at(walk.state(), newMap()))
        : OptionalDouble.empty();
  }

  /** Returns the fixed point or the states of the cycle; none if there is neither, or too many. */
  public List<Occupancy> limit() {
    return cycle(walk.state(), period);
  }

  /** Likewise for the fixed point or cycle through another state. */
  public List<Occupancy> cycle(Occupancy from, int length) {
    List<Occupancy> states = new ArrayList<>();
    FluidMap map = newMap();
    Occupancy next = from.copy();
    for (int i = 0; i < length && length <= LONGEST_KEPT_CYCLE; i++) {
      states.add(next.copy());
      map.step(next);
    }
    return states;
  }

  /** Returns the slots that count as the transient: up to its end, within limits. */
  public int transientSlots() {
    return Math.max(
        SHORTEST_TRANSIENT,
        Math.min(
            trajectory.size(),
            TRANSIENT_SLOTS_PER_LEVEL
                * (scenario.hasQueues() ? scenario.buffer() : scenario.states(0))));
  }

  /** Returns the same path at slot 0. */
  public FluidWalk again() {
    return new FluidWalk(newMap(), origin);
  }

  private FluidMap newMap() {
    return new FluidMap(scenario, policy.get());
  }
}
