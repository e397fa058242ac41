package whittle.internal.fluid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.FluidMap;
import whittle.internal.markov.Chain;
import whittle.internal.markov.ClosedSets;
import whittle.internal.markov.SparseRows;
import whittle.internal.markov.Transitions;
import whittle.internal.selection.Occupancy;
import whittle.model.Scenario;

/**
 * Finds the modes of one user's chain that are too slow for a run to see. The run's own series
 * cannot show them, and nor can replications, which share a start.
 *
 * <p>A queue's chain is that of its link. An arm's is its chain when each state is served as often
 * as at the end of the fluid path. Averaging a function over a geometric horizon H shrinks a mode
 * of relaxation time T by 1/(1 + H/T), so repeated averaging leaves the slowest mode, and shows its
 * T.
 */
public final class SlowModes {
  /** A run must last so many relaxation times. */
  private static final double RELAXATIONS = 5;

  private static final int AVERAGINGS = 4;

  /** A mode with less than this share of the function's spread does not matter. */
  private static final double NEGLIGIBLE = 1e-3;

  /** A mode too slow for so many slots moves the fluid path by less than its rounding. */
  private static final long UNSEEN_SLOTS = 50_000_000;

  private static final int QUICK_STEPS = 256;

  /** The quick test passes only modes of at most this relaxation time per step that it takes. */
  private static final double TIME_PER_STEP = 0.08;

  private static final double ROUNDING = 1e-10;

  private final Dynamics arm;
  private final double[] serviceChances;
  private final double[] function;
  private final double[] present;
  private final Map<Long, Boolean> known = new HashMap<>();

  private SlowModes(Dynamics arm, double[] serviceChances, double[] function, double[] present) {
    this.arm = arm;
    this.serviceChances = serviceChances;
    this.function = function;
    this.present = present;
  }

  /**
   * Returns each class's modes when states are served as they are at this point of a fluid path.
   */
  public static List<SlowModes> at(Occupancy point, List<ClassModel> models, FluidMap map) {
    double[][] chances = map.serviceChances(point);
    List<SlowModes> modes = new ArrayList<>();
    for (ClassModel model : models) {
      int k = modes.size();
      modes.add(
          of(model, model.byState(state -> point.cells(k).get(state) / model.share()), chances[k]));
    }
    return modes;
  }

  /**
   * Returns whether a path that seems to rest here may only be moving too slowly to see. That of
   * queues cannot be, since their links start in their stationary laws.
   */
  static boolean mayCreep(Occupancy point, Scenario scenario, FluidMap map) {
    return !scenario.hasQueues()
        && at(point, ClassModel.of(scenario), map).stream()
            .anyMatch(modes -> modes.outlast((long) (UNSEEN_SLOTS / map.coarseness())));
  }

  /** Takes a class, the law of its users, and each state's chance of service. */
  public static SlowModes of(ClassModel model, double[] law, double[] serviceChances) {
    Dynamics arm = model.arm();
    Optional<Dynamics> link = arm.exogenousChain();
    if (link.isPresent()) {
      int phases = link.get().states();
      return new SlowModes(
          link.get(),
          new double[phases],
          IntStream.range(0, phases).mapToDouble(Math::sqrt).toArray(),
          Arrays.copyOf(arm.start(false), phases));
    }
    return new SlowModes(
        arm,
        serviceChances,
        model.byState(
            state ->
                serviceChances[state] * arm.cost(state, true)
                    + (1 - serviceChances[state]) * arm.cost(state, false)),
        law);
  }

  /** Returns whether some mode that matters is too slow for so many slots. */
  public synchronized boolean outlast(long slots) {
    double horizon = Math.max(1, (double) slots / RELAXATIONS);
    return known.computeIfAbsent(slots, key -> !mixesQuickly(horizon) && lingers(horizon));
  }

  /** Most chains flatten the function in a few steps, which needs no elimination. */
  private boolean mixesQuickly(double horizon) {
    int[] reached =
        ClosedSets.reachable(
                IntStream.range(0, present.length).filter(state -> present[state] > 0),
                state ->
                    serviceChances[state] % 1 == 0
                        ? arm.successors(state, serviceChances[state] == 1)
                        : arm.successors(state))
            .stream()
            .toArray();
    // Without chance there is no noise to miss, and the fluid path is the run.
    if (Arrays.stream(reached)
        .allMatch(
            state ->
                arm.successors(state, false).length + arm.successors(state, true).length == 2)) {
      return true;
    }
    double[] values = function.clone();
    double flat = NEGLIGIBLE * spread(values, present);
    for (int step = 0; step < Math.min(QUICK_STEPS, horizon / TIME_PER_STEP); step++) {
      var range = Arrays.stream(reached).mapToDouble(state -> values[state]).summaryStatistics();
      if (range.getMax() - range.getMin() <= flat) {
        return true;
      }
      double[] ahead = arm.expect(values);
      // Half a step at a time, so that a periodic chain flattens it too.
      Arrays.setAll(
          values,
          state ->
              (values[state]
                      + serviceChances[state] * ahead[arm.postDecision(state, true)]
                      + (1 - serviceChances[state]) * ahead[arm.postDecision(state, false)])
                  / 2);
    }
    return false;
  }

  private boolean lingers(double horizon) {
    Transitions chain = new SparseRows(present.length, present.length, this::row);
    double[] weights = Chain.law(chain, present);
    Arrays.setAll(weights, state -> (weights[state] + present[state]) / 2);
    double[] gains = Chain.gains(chain, function);
    double[] left = new double[present.length];
    Arrays.setAll(left, state -> function[state] - gains[state]);
    double least = NEGLIGIBLE * size(left, weights) + ROUNDING * size(function, weights);
    double before = 0;
    for (int round = 0; round < AVERAGINGS && size(left, weights) > least; round++) {
      before = size(left, weights);
      double[] sums = Chain.values(chain, left, 1 / horizon);
      Arrays.setAll(left, state -> sums[state] / horizon);
    }
    return size(left, weights) > Math.max(least, before / 2);
  }

  /** Returns a row of the chain's matrix. */
  private double[] row(int state) {
    double[] full = new double[present.length];
    int[] targets = new int[arm.mostOutcomes()];
    for (boolean served : new boolean[] {false, true}) {
      double[] chances = arm.chances(arm.postDecision(state, served));
      arm.targets(arm.postDecision(state, served), targets);
      for (int i = 0; i < chances.length; i++) {
        full[targets[i]] +=
            chances[i] * (served ? serviceChances[state] : 1 - serviceChances[state]);
      }
    }
    return full;
  }

  private static double spread(double[] values, double[] weights) {
    double mean = IntStream.range(0, values.length).mapToDouble(i -> weights[i] * values[i]).sum();
    return size(Arrays.stream(values).map(value -> value - mean).toArray(), weights);
  }

  private static double size(double[] values, double[] weights) {
    return Math.sqrt(
        IntStream.range(0, values.length)
            .mapToDouble(i -> weights[i] * values[i] * values[i])
            .sum());
  }
}
