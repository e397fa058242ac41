package whittle.experiment;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import whittle.internal.diagnostics.Cautions;
import whittle.internal.episode.EpisodePath;
import whittle.internal.episode.EpisodeRun;
import whittle.internal.episode.EpisodeStart;
import whittle.internal.guard.Require;
import whittle.internal.limits.Limits;
import whittle.internal.planning.EpisodeProblem;
import whittle.internal.run.Plan;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.FluidAllocator;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * An experiment of so many slots from a given start, beside the long run. Its cost is the sum over
 * the slots, from 0, of the discount to that power times the slot's cost per user; an arm's final
 * cost counts as one more slot. Immutable.
 *
 * <p>Each method throws {@link InputException}, before any long work, for a start that does not
 * fit, a policy that has no meaning in an episode, or a problem too large for the heap or for
 * reasonable time.
 */
public final class Episode {
  /** An endless episode stops where the discount has fallen to this. */
  private static final double NEGLIGIBLE = 1e-9;

  /** The solver cannot weigh a slot that counts for less than this against the first. */
  private static final double LEAST_WEIGHT = 1e-300;

  private final int horizon;
  private final double discount;
  private final InitialState start;

  private Episode(int horizon, double discount, InitialState start) {
    this.horizon = horizon;
    this.discount = discount;
    this.start = start;
  }

  /** Returns an episode of 1 to 2,500 slots from the empty start, with no discount. */
  public static Episode of(int horizon) {
    return of(horizon, 1);
  }

  /** Likewise with a discount above 0 and at most 1. */
  public static Episode of(int horizon, double discount) {
    Require.within("horizon", horizon, 1, Limits.HORIZON);
    long weighty = slotsAbove(LEAST_WEIGHT, Require.discount(discount));
    if (horizon > weighty) {
      throw new InputException(
          "horizon",
          "at this discount, slots beyond "
              + weighty
              + " count for 1e-300 or less; use that horizon, or inf");
    }
    return new Episode(horizon, discount, InitialState.of(Start.EMPTY));
  }

  /** Returns the shortest episode after which the discount's power is at most 1e-9. */
  public static Episode endless(double discount) {
    long horizon = slotsAbove(NEGLIGIBLE, Require.discount(discount));
    if (horizon > Limits.HORIZON) {
      throw new InputException(
          "horizon",
          "inf needs a discount of at most 0.9917, so that 2,500 slots are enough; give one, or a"
              + " number of slots");
    }
    return of((int) horizon, discount);
  }

  /** Returns the least T for which the discount to the power T is within a weight. */
  private static long slotsAbove(double weight, double discount) {
    // Taking a hair off makes a discount of 0.1 reach 1e-9 in nine slots, as its decimal does.
    return discount == 1
        ? Long.MAX_VALUE
        : (long) Math.ceil(StrictMath.log(weight) / StrictMath.log(discount) * (1 - 1e-12));
  }

  /** Returns this episode from another start. */
  public Episode from(Start other) {
    return from(InitialState.of(other));
  }

  /** Likewise, from one state or a mix of states, or by class. */
  public Episode from(InitialState other) {
    return new Episode(horizon, discount, other);
  }

  /** Returns the number of slots. */
  public int horizon() {
    return horizon;
  }

  /** Returns the discount. */
  public double discount() {
    return discount;
  }

  /** Returns the users at slot 0. */
  public InitialState start() {
    return start;
  }

  /** Returns the bound from the start's exact fractions. */
  public EpisodeBound bound(Scenario scenario) {
    return bound(scenario, Ties.RANDOM, done -> {});
  }

  /**
   * Returns the bound from the start as rounded to whole users; a roster's users have their own.
   */
  public EpisodeBound bound(Population population) {
    return bound(population, Ties.RANDOM, done -> {});
  }

  /**
   * As {@link #bound(Scenario)}, and tells now and then roughly what share of the work is done. The
   * tie rule matters only to a start at the long run's fixed point.
   */
  public EpisodeBound bound(Scenario scenario, Ties ties, DoubleConsumer progress) {
    return new EpisodeBound(problem(scenario, ties), progress);
  }

  /** Likewise for whole users. */
  public EpisodeBound bound(Population population, Ties ties, DoubleConsumer progress) {
    return new EpisodeBound(begin(population, ties).problem(), progress);
  }

  /** Returns what a reader should know about a policy here: that it ranks all states alike. */
  public List<String> cautions(Scenario scenario, Policy policy, Ties ties) {
    Discipline fitted = Discipline.of(policy, ties, problem(scenario, ties));
    return Cautions.ranksAlike(scenario, fitted).stream().toList();
  }

  /** Throws {@link InputException} if {@link #simulate} would. */
  public void check(Population population, Simulation simulation) {
    plan(begin(population, simulation.ties()), simulation);
  }

  /**
   * Runs independent episodes with a simulation's options, which must set no slots, warm-up, delays
   * or other start. By default there are as many as take about as long as a long run. Progress is
   * that of the episodes; a bound that has just been asked for is not solved again.
   */
  public EpisodeResult simulate(Population population, Simulation simulation) {
    return simulate(population, simulation, false);
  }

  EpisodeResult simulate(Population population, Simulation simulation, boolean withDistances) {
    EpisodeStart begun = begin(population, simulation.ties());
    Plan plan = plan(begun, simulation);
    EpisodeBound bound = new EpisodeBound(begun.problem(), done -> {});
    Optional<EpisodePath> path =
        Optional.of(plan.options().discipline())
            .filter(discipline -> withDistances && discipline.hasFluidLimit())
            .map(discipline -> discipline.fluid(population.scenario(), begun.problem()).get())
            .map(
                limit -> EpisodePath.of(population.scenario(), limit, begun.problem(), done -> {}));
    return new EpisodeResult(bound, EpisodeRun.of(begun, plan, path));
  }

  private Plan plan(EpisodeStart begun, Simulation simulation) {
    InitialState other = simulation.initialState();
    if (!other.equals(start) && !other.equals(InitialState.of(Start.EMPTY))) {
      throw new InputException(
          "start",
          "the simulation has " + other + " and the episode " + start + "; use Episode.from");
    }
    Plan plan = begun.plan(simulation, simulation.policy(), simulation.replications());
    plan.requireHeap();
    plan.options().discipline().ranksIfAny(begun.population().scenario());
    return plan;
  }

  /**
   * Follows a policy's fluid limit from the start's exact fractions.
   *
   * @throws InputException if the policy depends on more than the slot and the counts of cells
   */
  public EpisodeFluid fluid(Scenario scenario, Policy policy, Ties ties) {
    return fluid(scenario, policy, ties, done -> {});
  }

  /** Likewise, and tells now and then roughly what share of the work is done. */
  public EpisodeFluid fluid(Scenario scenario, Policy policy, Ties ties, DoubleConsumer progress) {
    return fluid(scenario, problem(scenario, ties), policy, ties, progress);
  }

  /** Likewise from the start as rounded to whole users. */
  public EpisodeFluid fluid(
      Population population, Policy policy, Ties ties, DoubleConsumer progress) {
    return fluid(population.scenario(), begin(population, ties).problem(), policy, ties, progress);
  }

  private static EpisodeFluid fluid(
      Scenario scenario,
      EpisodeProblem problem,
      Policy policy,
      Ties ties,
      DoubleConsumer progress) {
    Supplier<FluidAllocator> limit = Discipline.of(policy, ties, problem).fluid(scenario, problem);
    EpisodeBound bound = new EpisodeBound(problem, done -> progress.accept(done / 2));
    EpisodePath path =
        EpisodePath.of(scenario, limit.get(), problem, done -> progress.accept((1 + done) / 2));
    return new EpisodeFluid(
        path.total(),
        bound,
        IntStream.range(0, problem.slots())
            .mapToObj(
                slot ->
                    new FluidResult.Point(
                        slot, path.costs()[slot], path.distanceToPlan(slot, problem.plan())))
            .toList(),
        path.finalCost(),
        path.magnification(scenario, limit.get(), problem));
  }

  /**
   * As {@link Analysis#schedule}, in the first slot of this episode. The users' own states are its
   * start.
   */
  public Schedule schedule(Population population, Policy policy, Ties ties, long seed) {
    int[] states = Schedule.states(population);
    EpisodeProblem problem = begin(population, ties).problem();
    return Schedule.of(population, states, Discipline.of(policy, ties, problem), problem, seed);
  }

  /** Returns the least total that any policy has for a few users. {@link ExactSolver} has more. */
  public double optimalCost(Population population) {
    return new ExactSolver(population, this, Ties.RANDOM).optimalCost();
  }

  /** Returns a policy's exact total for a few users. */
  public double exactCost(Population population, Policy policy, Ties ties) {
    return new ExactSolver(population, this, ties).cost(policy, ties);
  }

  /** Simulates each size, and finds how the gap and the distance to the fluid limit fall with N. */
  public EpisodeConvergence converge(Scenario scenario, Simulation simulation, long... users) {
    return converge(scenario, simulation, Simulation.sizes(scenario, users));
  }

  /** Likewise, for populations of the scenario with channels of their own. */
  public EpisodeConvergence converge(
      Scenario scenario, Simulation simulation, List<Population> populations) {
    return EpisodeStudy.run(this, scenario, simulation, populations);
  }

  EpisodeStart begin(Population population, Ties ties) {
    return EpisodeStart.of(population, ties, start, horizon, discount);
  }

  EpisodeProblem problem(Scenario scenario, Ties ties) {
    return EpisodeStart.unrounded(scenario, ties, start, horizon, discount);
  }
}
