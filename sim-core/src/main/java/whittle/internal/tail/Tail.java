package whittle.internal.tail;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.FluidMap;
import whittle.internal.engine.Starts;
import whittle.internal.fluid.FluidWalk;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.FluidRanks;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankAllocator;
import whittle.internal.series.Logarithms;
import whittle.internal.tail.Regime.Edge;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Scenario;

/**
 * A scenario and policy whose gap falls exponentially, or is zero. Making one checks the
 * conditions.
 */
public final class Tail {
  /** A term that is e to this power smaller than another is left out. */
  private static final double OUTWEIGHED = 20;

  private static final double RETURNED = 1e-9;

  /** A slow path seems to have stopped while it is still this far away. */
  private static final double STOPPED_SHORT = 1e-6;

  private static final double JUST_BEYOND = 1.05;

  /** The most work per step that a prediction nobody asked for may take. */
  private static final double CHEAP = 20_000;

  private static final double MOST_WORK = 1e6;

  /** A system with less work per step may take more steps in proportion. */
  private static final double STEPS_AT_MOST_WORK = 200;

  private static final double BYTES_PER_SAMPLER = 8_500.0;
  private static final int BYTES_PER_OUTCOME = 24;

  private final Regime regime;
  private final Transform transform;

  /** The first edge of each side that can be reached, the nearer first. */
  private final List<Saddle> saddles;

  /**
   * Throws {@link Unmet} unless there is one marginal cell, local stability, and return from the
   * edge.
   */
  public Tail(Scenario scenario, Discipline discipline) {
    this(new Regime(scenario, discipline), MOST_WORK);
  }

  private Tail(Regime regime, double mostWork) {
    if (regime.work() > mostWork) {
      throw new Unmet("the classes have too many states and transitions for the transform");
    }
    this.regime = regime;
    transform = new Transform(regime, STEPS_AT_MOST_WORK * mostWork / regime.work());
    saddles =
        Stream.of(1, -1)
            .flatMap(side -> regime.edges(side).stream().limit(1))
            .flatMap(edge -> Saddle.of(transform, edge).stream())
            .sorted(Comparator.comparingDouble(Saddle::exponent))
            .toList();
    if (!saddles.isEmpty() && !returnsFrom(edgeState(saddles.get(0)))) {
      throw new Unmet("the fluid path does not return from the edge to the bound's fixed point");
    }
  }

  /** Returns log10 of the predicted gap, if the conditions hold and that takes little time. */
  public static OptionalDouble cheapPrediction(Population population, Discipline discipline) {
    return ifCheap(population, discipline)
        .map(tail -> tail.log10Predicted(population.users()))
        .orElse(OptionalDouble.empty());
  }

  /** Returns the predicted share of slots with regret, likewise; or else NaN. */
  public static double cheapRegretShare(Population population, Discipline discipline) {
    double users = (double) population.users();
    // Beyond an edge, X falls off geometrically at the rate of the tilt.
    return ifCheap(population, discipline)
        .map(
            tail ->
                tail.saddles.stream()
                    .mapToDouble(
                        saddle ->
                            tail.term(saddle, users)
                                * -StrictMath.expm1(-saddle.at())
                                * StrictMath.exp(-users * tail.exponent().orElseThrow()))
                    .sum())
        .orElse(Double.NaN);
  }

  private static Optional<Tail> ifCheap(Population population, Discipline discipline) {
    if (population.scenario().classes().size() > Limits.CLASSES) {
      return Optional.empty();
    }
    try {
      return Optional.of(new Tail(new Regime(population.scenario(), discipline), CHEAP));
    } catch (Unmet unmet) {
      return Optional.empty();
    }
  }

  /** Returns c, where the gap falls like exp(-cN); nothing if no edge can be reached. */
  public OptionalDouble exponent() {
    return saddles.stream().mapToDouble(Saddle::exponent).findFirst();
  }

  /** Returns the likeliest state beyond the farther edge, if there are two. */
  public Optional<Occupancy> fartherEdge() {
    return saddles.stream().skip(1).findFirst().map(this::edgeState);
  }

  public boolean returnsFrom(InitialState start) {
    return returnsFrom(Occupancy.of(Starts.fractions(regime.optimum, start)));
  }

  private boolean returnsFrom(Occupancy state) {
    Occupancy point = Occupancy.of(regime.optimum.fixedPoint());
    FluidWalk walk =
        new FluidWalk(new FluidMap(regime.scenario, new FluidRanks(regime.ranks)), state);
    int horizon = Math.max(FluidWalk.horizon(regime.scenario), transform.mostSteps());
    while (walk.state().distance(1, point) > RETURNED) {
      if (walk.period() > 0 || walk.slot() > horizon) {
        return walk.state().distance(1, point) <= STOPPED_SHORT;
      }
      walk.step();
    }
    return true;
  }

  /**
   * Returns the likeliest state just beyond an edge, which is where the mean of the tilted paths
   * ends.
   */
  private Occupancy edgeState(Saddle saddle) {
    Occupancy state = Occupancy.of(regime.optimum.fixedPoint());
    Occupancy served = Occupancy.empty(regime.models);
    RankAllocator allocator = RankAllocator.inProportion(regime.ranks);
    for (Tilt tilt : Tilt.towards(regime, saddle, JUST_BEYOND, 1 / saddle.exponent())) {
      allocator.allocate(state, regime.scenario.alpha(), served);
      for (int k = 0; k < state.classes(); k++) {
        Dynamics arm = regime.models.get(k).arm();
        Cells posts = new Cells(arm.postDecisionStates());
        int[] targets = new int[arm.mostOutcomes()];
        posts.decide(arm, state.cells(k), served.cells(k));
        state.cells(k).clear();
        for (int post = posts.bottom(); post <= posts.top(); post++) {
          arm.targets(post, targets);
          state.cells(k).addEach(targets, tilt.chances(k, post), posts.get(post));
        }
      }
    }
    return state;
  }

  /**
   * Returns log10 of the gap by the transform; nothing if it is zero, or N is too small for that.
   */
  public OptionalDouble log10Predicted(long users) {
    double size = (double) users;
    double sum = 0;
    for (Saddle first : saddles) {
      for (Edge edge : regime.edges(first.edge().side())) {
        // K at any s bounds an edge's chance, so one value can show that it does not matter.
        double bound =
            edge.equals(first.edge()) ? -first.exponent() : transform.at(edge, first.at(), 0).re();
        if (!(size * (bound + exponent().orElseThrow()) < -OUTWEIGHED)) {
          sum +=
              (edge.equals(first.edge()) ? Optional.of(first) : outer(edge))
                  .map(saddle -> edge.rise() * term(saddle, size))
                  .orElse(0.0);
        }
      }
    }
    return sum > 0
        ? OptionalDouble.of(
            (StrictMath.log(sum / size) - size * exponent().orElseThrow()) / Logarithms.LN_10)
        : OptionalDouble.empty();
  }

  private double term(Saddle saddle, double users) {
    double behind = users * (saddle.exponent() - exponent().orElseThrow());
    return behind > OUTWEIGHED ? 0 : saddle.meanExcess(users) * StrictMath.exp(-behind);
  }

  private Optional<Saddle> outer(Edge edge) {
    try {
      return Saddle.of(transform, edge);
    } catch (Unmet tooFarOut) {
      return Optional.empty();
    }
  }

  /**
   * Returns the paths to sample for so many users.
   *
   * @param strength 1 for the best tilts; any other is as unbiased, and noisier
   */
  public List<TiltedPaths.Side> sides(long users, double strength) {
    double size = (double) users;
    return saddles.stream()
        .filter(saddle -> size * (saddle.exponent() - exponent().orElseThrow()) <= OUTWEIGHED)
        .map(
            saddle ->
                new TiltedPaths.Side(
                    saddle.edge().side(),
                    Tilt.towards(regime, saddle, strength, size),
                    -size * saddle.exponent()))
        .toList();
  }

  /** Returns about how much heap the samplers of one tilted slot take. */
  public double bytesPerTilt() {
    return regime.cells.size() * BYTES_PER_SAMPLER + BYTES_PER_OUTCOME * regime.work();
  }
}
