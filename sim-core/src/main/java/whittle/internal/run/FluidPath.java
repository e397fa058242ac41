package whittle.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import whittle.experiment.FluidResult;
import whittle.experiment.FluidResult.Point;
import whittle.internal.engine.FluidMap;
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
  /** States this close, in L1, are the same but for rounding. */
  private static final double SAME = 1e-13;

  /** A path that returns while moving less than this is a dying oscillation, not a cycle. */
  private static final double MOVING = 1e-7;

  private static final int LONGEST_KEPT_CYCLE = 1_000;

  private final Scenario scenario;
  private final RankTable ranks;
  private final double bound;
  private final Occupancy optimum;
  private final Occupancy origin;
  private final Occupancy state;
  private final List<Point> trajectory = new ArrayList<>();
  private int period;

  /** Follows the path for exactly so many slots, or by default until it repeats itself. */
  public FluidPath(Scenario scenario, Policy policy, Ties ties, Start start, OptionalInt slots) {
    slots.ifPresent(asked -> Limits.within("slots", asked, 1, Limits.FLUID_SLOTS));
    this.scenario = scenario;
    this.ranks = RankTable.of(scenario, policy, ties);
    RelaxedOptimum relaxed = RelaxedOptimum.of(scenario, ties);
    this.bound = relaxed.bound();
    this.optimum = Occupancy.of(relaxed.fixedPoint());
    this.origin = Occupancy.of(Setup.fractions(relaxed, start));
    this.state = origin.copy();
    follow(slots.orElse(100_000 + 10 * scenario.buffer()), slots.isEmpty());
  }

  /** Finds cycles by Brent's method: each state is compared with the one at the last power of 2. */
  private void follow(int slots, boolean stopEarly) {
    FluidMap map = newMap();
    Occupancy previous = state.copy();
    Occupancy mark = state.copy();
    trajectory.add(new Point(0, map.cost(state), state.distance(1, optimum)));
    for (int slot = 1; slot <= slots && !(stopEarly && period > 0); slot++) {
      previous.copyFrom(state);
      map.step(state);
      trajectory.add(new Point(slot, map.cost(state), state.distance(1, optimum)));
      int markedAt = Integer.highestOneBit(slot - 1);
      // Equal states have equal costs, and costs are much cheaper to compare.
      if (period == 0 && hasCostOf(slot - 1) && state.distance(1, previous) < SAME) {
        period = 1;
      } else if (period == 0
          && hasCostOf(markedAt)
          && state.distance(1, mark) < SAME
          && state.distance(1, previous) > MOVING) {
        period = slot - markedAt;
      }
      if (Integer.bitCount(slot) == 1) {
        mark.copyFrom(state);
      }
    }
  }

  private boolean hasCostOf(int slot) {
    double now = trajectory.get(trajectory.size() - 1).cost();
    return Math.abs(trajectory.get(slot).cost() - now) <= 1e-9 * now;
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
        period == 1 ? OptionalDouble.of(LocalRate.at(state, newMap())) : OptionalDouble.empty(),
        List.copyOf(trajectory));
  }

  /** Returns the fixed point or the states of the cycle; none if there is neither, or too many. */
  List<Occupancy> limit() {
    List<Occupancy> states = new ArrayList<>();
    FluidMap map = newMap();
    Occupancy next = state.copy();
    for (int i = 0; i < period && period <= LONGEST_KEPT_CYCLE; i++) {
      states.add(next.copy());
      map.step(next);
    }
    return states;
  }

  /** Returns the slots that count as the transient: up to settling, within limits. */
  int transientSlots() {
    return Math.max(20, Math.min(trajectory.size(), 10 * scenario.buffer()));
  }

  FluidMap newMap() {
    return new FluidMap(scenario, ranks);
  }

  Occupancy origin() {
    return origin;
  }

  Occupancy optimum() {
    return optimum;
  }
}
