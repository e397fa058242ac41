package whittle.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import whittle.internal.theory.Regret;

/**
 * The solution of an episode's relaxed problem: the bound, its prices, and the <em>plan</em>, which
 * is the mass in each cell and slot and the part of it that is served. Immutable.
 */
public final class EpisodePlan {
  /** Less mass than this may be the solver's error. */
  private static final double LEAST_MASS = 1e-9;

  /** A plan is right if its excess, and its cost less the bound, are within this share. */
  private static final double ACCURACY = 1e-6;

  /** Softening moves an advantage by less than so many widths for each slot. */
  private static final double MOST_WIDTHS_OF_A_TIE = 2;

  /** A slot with more excess than this has no price to speak of. */
  private static final double UNSOLVED = 1e-4;

  /** The root of a discount at which a slot hardly counts. */
  private static final double SLIGHT = 1e-3;

  private final ClassPlan[] classes;
  private final Programme programme;
  private final double[] prices;
  private final List<List<Regret>> regrets;
  private final double bound;
  private final Costs costs;
  private final int slotsSolved;

  /** From these, a solver finds the plan again at once. */
  final double[] softPrices;

  final double width;

  EpisodePlan(EpisodeProblem episode, DoubleConsumer progress) {
    int slots = episode.slots();
    programme = episode.programme;
    double[][] finalCosts = episode.finalCosts();
    PriceSolver solver = new PriceSolver(programme, slots);
    solver.span(0, slots, k -> finalCosts[k]);
    for (int k = 0; k < finalCosts.length; k++) {
      System.arraycopy(episode.start()[k], 0, solver.start(k), 0, episode.start()[k].length);
    }
    solver.solve(progress);
    SoftProblem solved = solver.problem;
    classes = Arrays.copyOf(solved.classes, programme.realClasses());
    prices = solver.prices;
    softPrices = solved.prices;
    width = solved.width;
    bound = solved.value(prices) + 0.0;
    Arrays.stream(classes)
        .forEach(each -> each.settleTies(LEAST_MASS, MOST_WIDTHS_OF_A_TIE * width * slots));
    regrets = IntStream.range(0, slots).mapToObj(this::findRegrets).toList();
    slotsSolved =
        IntStream.range(0, slots)
            .filter(
                slot -> solved.scales[slot] < SLIGHT && Math.abs(solved.excess[slot]) > UNSOLVED)
            .findFirst()
            .orElse(slots);
    Costs found = findCosts(finalCosts, true);
    boolean repaired = !found.proves(bound) || solved.discountedExcess() > ACCURACY;
    if (repaired) {
      PlanRepair.apply(solved, programme.alpha());
    }
    costs = repaired ? findCosts(finalCosts, false) : found;
  }

  /**
   * The plan's costs.
   *
   * @param size of the terms in the total, by which its error is judged
   */
  private record Costs(double[] bySlot, double total, double size) {
    boolean proves(double bound) {
      return Math.abs(total - bound) <= ACCURACY * size;
    }
  }

  /**
   * Takes whether to round each chance to the best action, as the trace on a forbidden one must be.
   */
  private Costs findCosts(double[][] finalCosts, boolean rounded) {
    int slots = prices.length;
    double[] bySlot =
        IntStream.range(0, slots).mapToDouble(slot -> findCost(slot, rounded)).toArray();
    double total = 0;
    for (int k = 0; k < classes.length; k++) {
      for (int state : classes[k].statesAt(slots)) {
        total += classes[k].masses[slots][state] * finalCosts[k][state];
      }
    }
    double size = Math.abs(total);
    for (int slot = slots - 1; slot >= 0; slot--) {
      total = bySlot[slot] + programme.discount() * total;
      size = Math.abs(bySlot[slot]) + Math.abs(prices[slot]) + programme.discount() * size;
    }
    return new Costs(bySlot, total, size + programme.unit());
  }

  private List<Regret> findRegrets(int slot) {
    List<Regret> all = new ArrayList<>();
    for (ClassPlan each : classes) {
      double[] ifServed = new double[each.trellis.states()];
      double[] ifIdle = new double[ifServed.length];
      for (int state : each.statesAt(slot)) {
        double advantage = each.advantage(slot, state);
        (advantage > 0 ? ifIdle : ifServed)[state] = Math.abs(advantage);
      }
      all.add(new Regret(ifServed, ifIdle, new double[ifIdle.length], each.values[slot]));
    }
    return List.copyOf(all);
  }

  private double findCost(int slot, boolean rounded) {
    double cost = 0;
    for (ClassPlan each : classes) {
      for (int state : each.statesAt(slot)) {

        double advantage = rounded ? each.advantage(slot, state) : 0;
        double p = advantage == 0 ? each.chances[slot][state] : advantage > 0 ? 1 : 0;
        cost +=
            each.masses[slot][state]
                * (p * each.trellis.servedCosts[state] + (1 - p) * each.trellis.idleCosts[state]);
      }
    }
    return cost;
  }

  /**
   * Returns a cost per user that no policy's total is below, however well the prices were found.
   */
  public double bound() {
    return bound;
  }

  /** Returns the plan's own total, which is the bound if both are right. */
  public double cost() {
    return costs.total;
  }

  /** Returns the plan's cost in one slot, with no discount. */
  public double cost(int slot) {
    return costs.bySlot[slot];
  }

  /** Returns whether the plan, which keeps to the channels, costs the bound; that proves both. */
  public boolean isAccurate() {
    return costs.proves(bound);
  }

  /**
   * Returns the slots before the first whose price was not found, as a steep discount may cause.
   */
  public int slotsSolved() {
    return slotsSolved;
  }

  public double price(int slot) {
    return prices[slot];
  }

  public List<Regret> regrets(int slot) {
    return regrets.get(slot);
  }

  /**
   * Returns the states of a class that can be reached by this slot, in an array to be left alone.
   */
  public int[] reachable(int slot, int userClass) {
    return classes[userClass].statesAt(slot);
  }

  /** Returns a cell's fraction of all users. */
  public double mass(int slot, int userClass, int state) {
    return classes[userClass].masses[slot][state];
  }

  /** Returns the share of that mass which is served. */
  public double chance(int slot, int userClass, int state) {
    return classes[userClass].chances[slot][state];
  }

  /** Returns by how much serving beats idling if the channel is free, or exactly 0 for a tie. */
  public double gain(int slot, int userClass, int state) {
    return classes[userClass].tied(slot, state, prices[slot]);
  }

  /** Returns a class's values after so many slots, up to a constant. */
  double[] values(int slot, int userClass) {
    return classes[userClass].values[slot];
  }

  /** Returns the slots after the first whose channels bind, with no cell that is served in part. */
  public List<Integer> degenerateSlots() {
    return IntStream.range(1, slotsSolved)
        .filter(slot -> programme.alpha() < 1 && (!programme.atMost() || prices[slot] > 0))
        .filter(slot -> Arrays.stream(classes).noneMatch(each -> isMixed(each, slot)))
        .boxed()
        .toList();
  }

  private boolean isMixed(ClassPlan each, int slot) {
    double least = LEAST_MASS * Math.min(programme.alpha(), 1 - programme.alpha());
    double[] chances = each.chances[slot];
    return Arrays.stream(each.statesAt(slot))
        .anyMatch(
            state ->
                each.masses[slot][state] * Math.min(chances[state], 1 - chances[state]) > least);
  }
}
