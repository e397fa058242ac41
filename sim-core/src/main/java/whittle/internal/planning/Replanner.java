package whittle.internal.planning;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import whittle.internal.arm.ClassModel;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * Solves the relaxed problem again from the present counts, for the next few slots. Each solve
 * begins at the prices of an earlier one, which changes how long it takes and not what it finds.
 */
public final class Replanner {
  // For a guess at a solve's time: its Newton steps, and their cost for each move and slot.
  private static final double USUAL_STEPS = 15;
  private static final double NANOS_PER_MOVE = 5;
  private static final double NANOS_PER_MOVE_AND_SLOT_AHEAD = 0.2;
  private static final double NANOS_PER_SLOT = 100;

  private final PriceSolver solver;

  /** Solves in a slot, once the masses are in place. */
  private final LongConsumer solving;

  private Replanner(PriceSolver solver, LongConsumer solving) {
    this.solver = solver;
    this.solving = solving;
  }

  /** Returns a planner for the long run, whose plans end in the Bellman equation's values. */
  public static Replanner of(Scenario scenario, int lookahead) {
    RelaxedOptimum optimum = RelaxedOptimum.of(scenario, Ties.RANDOM);
    double price = optimum.innerPrice(scenario);
    List<Regret> regrets = Regret.of(optimum, price);
    Programme programme = programme(scenario, lookahead);
    PriceSolver solver = new PriceSolver(programme, lookahead);
    solver.span(0, lookahead, k -> regrets.get(k).values());
    Arrays.fill(solver.problem.prices, price);
    solver.problem.width = programme.unit();
    WarmStarts earlier = new WarmStarts(solver.problem);
    return new Replanner(
        solver,
        slot -> {
          earlier.recall();
          solver.solveAgain();
          earlier.keep();
        });
  }

  /** Returns a planner for an episode, whose plans end in the bound's values. */
  public static Replanner of(EpisodeProblem episode, int lookahead) {
    EpisodePlan plan = episode.plan();
    int most = Math.min(lookahead, episode.slots());
    PriceSolver solver = new PriceSolver(episode.programme, most);
    int[] last = {-1};
    return new Replanner(
        solver,
        next -> {
          int slot = (int) next;
          int count = Math.min(most, episode.slots() - slot);
          if (slot != last[0]) {
            solver.span(slot, count, k -> plan.values(slot + count, k));
            System.arraycopy(plan.softPrices, slot, solver.problem.prices, 0, count);
            solver.problem.width = plan.width;
            last[0] = slot;
          }
          solver.solveAgain();
        });
  }

  /** Refuses a lookahead that is too long for the scenario. */
  public static void check(Scenario scenario, int lookahead) {
    programme(scenario, lookahead);
  }

  private static Programme programme(Scenario scenario, int lookahead) {
    return Programme.of(scenario, k -> state -> true, lookahead, 1, "lookahead");
  }

  /** Returns about the heap that a planner takes. */
  public static long bytes(Scenario scenario, int lookahead) {
    return Programme.bytes(ClassModel.of(scenario), lookahead);
  }

  /** Guesses the time of a solve in the long run. Default lengths rest on it, so it is frozen. */
  public static double nanos(Scenario scenario, int lookahead) {
    return nanos(
        (double) ClassModel.of(scenario).stream().mapToLong(Programme::moves).sum(), lookahead);
  }

  /** Likewise in an episode, where plans grow shorter. */
  public static double nanos(EpisodeProblem episode, int lookahead) {
    return nanos(episode.movesPerSlot(), Math.min(lookahead, (episode.slots() + 1) / 2));
  }

  private static double nanos(double moves, int slots) {
    return USUAL_STEPS
        * slots
        * (NANOS_PER_SLOT + moves * (NANOS_PER_MOVE + NANOS_PER_MOVE_AND_SLOT_AHEAD * slots));
  }

  /** Plans from this slot's users, by class and state. */
  public void solve(long slot, long[][] counts, long users) {

    for (int k = 0; k < counts.length; k++) {
      double[] masses = solver.start(k);
      for (int state = 0; state < masses.length; state++) {
        masses[state] = (double) counts[k][state] / (double) users;
      }
    }
    solving.accept(slot);
  }

  /** Returns the share of an occupied cell's users whom that plan serves now. */
  public double chance(int userClass, int state) {
    return solver.problem.classes[userClass].chances[0][state];
  }

  /** Returns the regret of idling less that of serving, at that plan's prices. */
  public double advantage(int userClass, int state) {
    return solver.problem.classes[userClass].advantages[0][state];
  }
}
