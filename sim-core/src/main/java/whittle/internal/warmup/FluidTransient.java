package whittle.internal.warmup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.FluidMap;
import whittle.internal.engine.Setup;
import whittle.internal.engine.Starts;
import whittle.internal.fluid.FluidWalk;
import whittle.internal.fluid.LocalRate;
import whittle.internal.fluid.SlowModes;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.ClassOptimum;
import whittle.model.InitialState;
import whittle.model.Scenario;

/**
 * What the fluid path says of how a run forgets its start. It follows each class's cost and mean
 * state until they are flat against the noise that a run of this size and length has.
 */
public final class FluidTransient {

  /** An automatic warm-up leaves a bias of at most this many standard errors. */
  private static final double TOLERATED = 0.1;

  private static final double NEAR = 0.01;
  private static final double RELAXATIONS = 5;

  /**
   * Cells times outcomes that may be stepped, beyond as many as the run itself takes nanoseconds.
   */
  private static final double FREE_WORK = 3e8;

  private static final double ROUNDING = 1e-10;
  private static final double NEGLIGIBLE_MASS = 1e-6;

  private final Setup setup;
  private final long slots;
  private final List<Trace> traces = new ArrayList<>();
  private final Optional<FluidWalk> walk;
  private final List<SlowModes> slowModes;
  private int length;
  private boolean flat = true;
  private double localRate = Double.NaN;

  /** One class's mean of one value, slot by slot. */
  private final class Trace {
    final int userClass;
    final double[] byState;
    final boolean isCost;
    double[] values = new double[2 * (int) Warmup.SHORTEST];
    double limit;
    double noise;

    Trace(int userClass, double[] byState, boolean isCost) {
      this.userClass = userClass;
      this.byState = byState;
      this.isCost = isCost;
    }

    void record(FluidWalk fluid) {
      values = length < values.length ? values : Arrays.copyOf(values, 2 * length);
      values[length] =
          (isCost ? fluid.classCost(userClass) : fluid.state().cells(userClass).sum(byState))
              / share();
    }

    double share() {
      return setup.models().get(userClass).share();
    }

    double mean(int from, int to) {
      return Arrays.stream(values, from, to).average().orElseThrow();
    }

    /**
     * Takes the limit from the last slots, and the run's standard error if slots were independent.
     */
    void close(FluidWalk fluid, int last) {
      Cells cells = fluid.state().cells(userClass);
      double[] paid = isCost ? withoutPenalties(fluid, cells) : byState;
      double mean = cells.sum(paid) / share();
      double variance =
          cells.sum(Arrays.stream(paid).map(value -> (value - mean) * (value - mean)).toArray())
              / share();
      double draws = (double) setup.population().users(userClass) * (double) slots;
      double unit = isCost ? setup.optimum().classes().get(userClass).unit() : 1;
      limit = mean(length - last, length);
      noise = Math.sqrt(variance / draws) + unit / draws + ROUNDING * (Math.abs(limit) + unit);
    }

    /** A penalty that the path does not pay adds nothing to the noise. */
    private double[] withoutPenalties(FluidWalk fluid, Cells cells) {
      ClassOptimum optimum = setup.optimum().classes().get(userClass);
      Dynamics arm = optimum.model().arm();
      Cells served = fluid.map().served(fluid.state()).cells(userClass);
      double reach = optimum.reach();
      return optimum
          .model()
          .byState(
              state -> {
                boolean all = served.get(state) > 0;
                boolean avoided =
                    (!all || served.get(state) == cells.get(state))
                        && Math.abs(arm.cost(state, !all) - arm.cost(state, all)) > reach;
                return avoided ? arm.cost(state, all) : byState[state];
              });
    }

    /** Returns the bias of the measured mean, over its standard error or the least that can be. */
    double bias(long warmup, double stderr) {
      double measured = 0;
      double area = 0;
      double height = Double.MIN_NORMAL;
      for (long slot = warmup; slot < length; slot++) {
        double excess = values[(int) slot] - limit;
        measured += slot < warmup + slots ? excess : 0;
        area += excess;
        height = Math.max(height, Math.abs(excess));
      }
      // What dies out slowly also makes slots depend on each other, and so adds to the noise.
      double memory = Math.max(1, Math.min((double) slots, Math.abs(area) / height));
      double least = noise * Math.sqrt(memory);
      return Math.abs(measured) / (double) slots / (stderr > least ? stderr : least);
    }
  }

  /** Takes the slots that the run measures, and a guess at the time of each. */
  public FluidTransient(
      Setup setup, InitialState start, Warmup warmup, long slots, double nanosPerSlot) {
    Scenario scenario = setup.population().scenario();
    this.setup = setup;
    this.slots = slots;
    this.walk =
        Optional.of(setup.discipline())
            .filter(Discipline::hasFluidLimit)
            .map(
                discipline ->
                    new FluidWalk(
                        new FluidMap(scenario, discipline),
                        Occupancy.of(Starts.fractions(setup.optimum(), start))));
    long needed = warmup.asked().isPresent() ? warmup.asked().getAsLong() + slots : warmup.cap();
    long horizon =
        2
            * Math.min(
                Math.max(needed, Warmup.SHORTEST),
                FluidWalk.horizon(scenario) + Warmup.SLOTS_PER_PACKET * scenario.buffer());
    walk.ifPresent(fluid -> follow(fluid, horizon, FREE_WORK + (double) needed * nanosPerSlot));
    slowModes =
        walk.map(fluid -> SlowModes.at(fluid.state(), setup.models(), fluid.map()))
            .orElseGet(
                () ->
                    IntStream.range(0, setup.models().size()).mapToObj(this::servedAlike).toList());
  }

  /** A policy that has no fluid path is taken to serve all alike. */
  private SlowModes servedAlike(int k) {
    ClassModel model = setup.models().get(k);
    double users = (double) setup.population().users(k);
    return SlowModes.of(
        model,
        model.byState(state -> setup.start().cells(k).get(state) / users),
        model.byState(state -> setup.population().scenario().alpha()));
  }

  /** Returns whether some class has a mode that is too slow for so many slots. */
  public boolean hasModeSlowerThan(long span) {
    return slowModes.stream().anyMatch(modes -> modes.outlast(span));
  }

  private void follow(FluidWalk fluid, long horizon, double budget) {
    for (int k = 0; k < setup.models().size(); k++) {
      ClassModel model = setup.models().get(k);
      traces.add(
          new Trace(
              k,
              model.byState(
                  state -> (model.arm().cost(state, false) + model.arm().cost(state, true)) / 2),
              true));
      if (!model.arm().hasPackets()) {
        traces.add(new Trace(k, model.byState(state -> state), false));
      }
    }
    double work = 0;
    for (flat = false;
        !flat && (length < 2 * Warmup.SHORTEST || (length < horizon && work < budget));
        fluid.step()) {
      traces.forEach(trace -> trace.record(fluid));
      length++;
      work += fluid.map().work(fluid.state());
      if (fluid.period() > 0) {
        traces.forEach(trace -> trace.close(fluid, fluid.period()));
        // The cycle was entered before this, and its own swings are no bias.
        length -= fluid.period();
        flat = true;
      } else if (length >= 2 * Warmup.SHORTEST && Integer.bitCount(length) == 1) {
        traces.forEach(trace -> trace.close(fluid, length / 2));
        flat =
            traces.stream()
                .allMatch(
                    trace ->
                        Math.abs(trace.limit - trace.mean(length / 4, length / 2))
                            <= TOLERATED * trace.noise);
      }
    }
    if (!flat) {
      traces.forEach(trace -> trace.close(fluid, length / 8));
      // A path this slow makes a run so noisy that what is left of it may not matter.
      flat = bias(length / 2, userClass -> 0) <= TOLERATED;
    }
  }

  /** Returns the shortest warm-up, among the usual doublings, that leaves no bias worth having. */
  long leastWarmup(long cap) {
    long warmup = Warmup.SHORTEST;
    while (warmup < cap && (!flat || bias(warmup, userClass -> 0) > TOLERATED)) {
      warmup = Math.min(2 * warmup, cap);
    }
    return warmup;
  }

  /** Returns the largest bias of any class's mean, given the standard errors of their costs. */
  public double bias(long warmup, IntToDoubleFunction stderrs) {
    return traces.stream()
        .mapToDouble(
            trace -> trace.bias(warmup, trace.isCost ? stderrs.applyAsDouble(trace.userClass) : 0))
        .max()
        .orElse(0);
  }

  /**
   * Returns whether the warm-up was long against the correlation time, on the fluid limit's
   * evidence: each class's cost is that of its fixed point, and disturbances of that point die out
   * in time.
   */
  public boolean relaxesWithin(long warmup, IntToDoubleFunction classCosts) {
    return flat
        && walk.isPresent()
        && traces.stream()
            .filter(trace -> trace.isCost)
            .allMatch(
                trace ->
                    Math.abs(classCosts.applyAsDouble(trace.userClass) - trace.limit)
                        <= NEAR * Math.abs(trace.limit))
        && (double) warmup * StrictMath.log(localRate()) <= -RELAXATIONS
        && !hasModeSlowerThan(warmup);
  }

  private synchronized double localRate() {
    if (Double.isNaN(localRate)) {
      FluidWalk fluid = walk.orElseThrow();
      localRate = fluid.period() > 1 ? 1 : LocalRate.at(fluid.state(), fluid.map());
    }
    return localRate;
  }

  /** Returns whether the fluid path ends with the whole class in these states. */
  public boolean endsIn(int userClass, IntPredicate states) {
    ClassModel model = setup.models().get(userClass);
    return walk.filter(
            fluid ->
                fluid
                        .state()
                        .cells(userClass)
                        .sum(model.byState(state -> states.test(state) ? 0 : 1))
                    < NEGLIGIBLE_MASS * model.share())
        .isPresent();
  }
}
