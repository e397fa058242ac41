package whittle.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import whittle.experiment.FluidResult;
import whittle.experiment.FluidResult.Point;
import whittle.internal.engine.FluidMap;
import whittle.internal.engine.FluidWalk;
import whittle.internal.engine.Setup;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * The fluid limit's path from one start, followed until it settles, cycles or runs out of slots.
 */
public final class FluidPath {

  private static final int LONGEST_KEPT_CYCLE = 1_000;

  private final Scenario scenario;
  private final RankTable ranks;
  private final double bound;
  private final Occupancy optimum;
  private final Occupancy origin;
  private final FluidWalk walk;
  private final int period;
  private final List<Point> trajectory = new ArrayList<>();

  /** Follows the path for exactly so many slots, or by default until it repeats itself. */
  public FluidPath(Scenario scenario, Policy policy, Ties ties, Start start, OptionalInt slots) {
    slots.ifPresent(asked -> Limits.within("slots", asked, 1, Limits.FLUID_SLOTS));
    this.scenario = scenario;
    this.ranks = RankTable.of(scenario, policy, ties);
    RelaxedOptimum relaxed = RelaxedOptimum.of(scenario, ties);
    this.bound = relaxed.bound();
    this.optimum = Occupancy.of(relaxed.fixedPoint());
    this.origin = Occupancy.of(Setup.fractions(relaxed, start));
    this.walk = new FluidWalk(newMap(), origin);
    int last = slots.orElse(FluidWalk.horizon(scenario));
    note();
    while (walk.slot() < last && (slots.isPresent() || walk.period() == 0)) {
      walk.step();
      note();
    }
    period =
        walk.period() == 1 && SlowModes.mayCreep(walk.state(), scenario, ranks, newMap())
            ? 0
            : walk.period();
  }

  private void note() {
    trajectory.add(new Point(walk.slot(), walk.cost(), walk.state().distance(1, optimum)));
  }

  /** Returns the path's summary, with the hitting time for this radius. */
  public FluidResult result(double epsilon) {
    Limits.positive("epsilon", epsilon);

    int averaged = period > 0 ? period : Math.max(1, trajectory.size() / 4);
    double sum = 0;
    for (Point point : trajectory.subList(trajectory.size() - averaged, trajectory.size())) {
      sum += point.cost();
    }
    return new FluidResult(
        sum / averaged,
        bound,
        period > 0 ? OptionalInt.of(period) : OptionalInt.empty(),
        trajectory.stream()
            .filter(point -> point.distance() <= epsilon)
            .mapToInt(Point::slot)
            .findFirst(),
        period == 1
            ? OptionalDouble.of(LocalRate.at(walk.state(), newMap()))
            : OptionalDouble.empty(),
        List.copyOf(trajectory));
  }

  /** Returns the fixed point or the states of the cycle; none if there is neither, or too many. */
  List<Occupancy> limit() {
    return cycle(walk.state(), period);
  }

  /** Likewise for the fixed point or cycle through another state. */
  List<Occupancy> cycle(Occupancy from, int length) {
    List<Occupancy> states = new ArrayList<>();
    FluidMap map = newMap();
    Occupancy next = from.copy();
    for (int i = 0; i < length && length <= LONGEST_KEPT_CYCLE; i++) {
      states.add(next.copy());
      map.step(next);
    }
    return states;
  }

  /** Returns the slots that count as the transient: up to settling, within limits. */
  int transientSlots() {
    return Math.max(
        20,
        Math.min(
            trajectory.size(),
            10 * (scenario.hasQueues() ? scenario.buffer() : scenario.states(0))));
  }

  /** Returns the same path at slot 0. */
  FluidWalk again() {
    return new FluidWalk(newMap(), origin);
  }

  private FluidMap newMap() {
    return new FluidMap(scenario, ranks);
  }
}
