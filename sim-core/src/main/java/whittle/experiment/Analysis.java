package whittle.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import whittle.internal.diagnostics.Cautions;
import whittle.internal.engine.roster.RosterStart;
import whittle.internal.fluid.FluidPath;
import whittle.internal.lists.LazyList;
import whittle.internal.planning.LongRun;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.RankTable;
import whittle.internal.tail.Tail;
import whittle.internal.theory.Assumptions;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.ClassTheory;
import whittle.internal.theory.Ranks;
import whittle.internal.theory.Ratio;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Arm;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Results that need no random numbers. Costs are long-run averages per user. */
public final class Analysis {

  private static final double ROUNDING = 1e-12;

  private Analysis() {}

  /**
   * Returns the Whittle index by class and state. An arm's may be negative or infinite.
   *
   * @throws InputException if a class is not indexable
   */
  public static double[][] index(Scenario scenario) {
    Policy.WHITTLE.check(scenario);
    return index(scenario, 1).index();
  }

  /** Returns the index of one arm's states, which throws {@link InputException} if it has none. */
  public static double[] index(Arm arm) {
    return index(Scenario.builder().arms(arm).build())[0];
  }

  /**
   * Returns the index of each class that has one.
   *
   * @param discount above 0 and below 1, or else 1 for the long-run average cost
   */
  public static IndexResult index(Scenario scenario, double discount) {
    List<ClassTheory> classes = ClassTheory.of(scenario, discount);
    double[][] values = new double[classes.size()][];
    List<List<Ratio>> indices =
        LazyList.like(
            classes,
            k -> {
              ClassTheory theory = classes.get(k);
              return theory.whyNotIndexable().isEmpty() ? theory.index() : List.of();
            });
    int[][] ranks = Ranks.of(indices, values);
    for (double[] row : values) {
      Arrays.setAll(row, state -> shown(row[state]));
    }
    return new IndexResult(values, ranks, Assumptions.aboutIndices(scenario, classes, List.of()));
  }

  /** Returns a priority as a double, which may be infinite. */
  static double shown(Ratio priority) {
    return shown(priority.doubleValue());
  }

  private static double shown(double value) {
    return Math.abs(value) >= ClassTheory.INFINITE ? value * Double.POSITIVE_INFINITY : value;
  }

  /** Returns the relaxed optimum. The tie rule moves its fixed point, never the bound. */
  public static BoundResult relaxed(Scenario scenario, Ties ties) {
    RankTable.requireRule(scenario, ties);
    RelaxedOptimum optimum = RelaxedOptimum.of(scenario, ties);
    Assumptions paper = Assumptions.of(scenario, optimum);
    return new BoundResult(
        optimum.bound(),
        optimum.multiplier(),
        optimum.onBreakpoint(),
        LazyList.like(optimum.classes(), k -> describe(optimum.classes().get(k))),
        new BoundResult.Conditions(
            paper.uniformArrivals(), paper.largeBuffer(), paper.enoughChannels(), paper.notes()));
  }

  private static BoundResult.ClassBound describe(ClassOptimum optimum) {
    boolean thresholds = optimum.model().arm().isPlainQueue();
    return new BoundResult.ClassBound(
        thresholds ? OptionalInt.of(optimum.threshold()) : OptionalInt.empty(),
        thresholds ? OptionalInt.of(optimum.lowerThreshold()) : OptionalInt.empty(),
        optimum.servedFraction(),
        optimum.model().arm().hasPackets() ? optimum.meanCost() : Double.NaN,
        optimum.model().weight() * optimum.meanCost(),
        optimum.law(),
        optimum.servedLaw());
  }

  /**
   * Returns the transform's log10 of the gap, if its conditions hold and that takes little time.
   */
  public static OptionalDouble predictedGap(Population population, Policy policy, Ties ties) {
    return Tail.cheapPrediction(population, Discipline.of(policy, ties));
  }

  /**
   * Returns what a reader should know before trusting a run of this policy: that it ranks all
   * states alike, or that a quick search finds several attractors among arms.
   */
  public static List<String> cautions(Scenario scenario, Policy policy, Ties ties) {
    return Cautions.of(scenario, Discipline.of(policy, ties));
  }

  /** Returns a note for each class whose index and prices in the long run may be wrong. */
  public static List<String> accuracyNotes(Scenario scenario) {
    return Assumptions.aboutAccuracy(scenario, ClassTheory.of(scenario));
  }

  /** Returns the relaxed bound, below the cost of every policy at every N. */
  public static double bound(Scenario scenario) {
    return RelaxedOptimum.of(scenario, Ties.RANDOM).bound();
  }

  /**
   * Follows the fluid limit until it reaches a fixed point or a cycle.
   *
   * @param epsilon the radius around the relaxed optimum that defines the hitting time
   * @throws InputException if the policy depends on more than the counts of cells
   */
  public static FluidResult fluid(
      Scenario scenario, Policy policy, Ties ties, Start start, double epsilon) {
    return fluid(scenario, policy, ties, InitialState.of(start), epsilon, OptionalInt.empty());
  }

  /** Follows the fluid limit for exactly so many slots. */
  public static FluidResult fluid(
      Scenario scenario, Policy policy, Ties ties, Start start, double epsilon, int slots) {
    return fluid(scenario, policy, ties, InitialState.of(start), epsilon, OptionalInt.of(slots));
  }

  /** Follows the fluid limit from any start: for so many slots if given, and else to its end. */
  public static FluidResult fluid(
      Scenario scenario,
      Policy policy,
      Ties ties,
      InitialState start,
      double epsilon,
      OptionalInt slots) {
    return Results.of(new FluidPath(scenario, Discipline.of(policy, ties), start, slots), epsilon);
  }

  /**
   * Returns whom a policy serves now, for the long run, among a roster's users in their own states.
   *
   * @param seed decides between users who are still tied after the tie rule
   * @throws InputException if a user has no state, or the policy has a memory
   */
  public static Schedule schedule(Population population, Policy policy, Ties ties, long seed) {
    return Schedule.of(
        population,
        Schedule.states(population),
        Discipline.of(policy, ties),
        new LongRun(population.scenario(), ties),
        seed);
  }

  /**
   * Returns a roster's own starts as a mix for each class, for work on its scenario: the fluid
   * limit, or larger sizes. Users who have none start as given, and so does a population with no
   * roster.
   */
  public static InitialState startByClass(
      Population population, Ties ties, InitialState otherwise) {
    otherwise.check(population.scenario());
    if (population.roster().filter(Roster::hasStarts).isEmpty()) {
      return otherwise;
    }
    RosterStart start =
        new RosterStart(population, new LongRun(population.scenario(), ties)::optimum, otherwise);
    return InitialState.byClass(
        Arrays.stream(start.meanUsers()).map(InitialState::mix).toArray(InitialState[]::new));
  }

  /**
   * Returns the fewest channels at which the bound allows a cost, for any policy; or nothing if
   * none do.
   */
  public static OptionalLong fewestChannels(Population population, double cost) {
    return LazyList.kept(
        population.scenario().classes(),
        OptionalLong.class,
        cost,
        () -> searchBounds(population, cost));
  }

  private static OptionalLong searchBounds(Population population, double cost) {
    LongFunction<RelaxedOptimum> at =
        channels -> RelaxedOptimum.of(population.withChannels(channels).scenario(), Ties.RANDOM);
    // The bound is convex in the channels, and falls for as long as they have a price.
    long fewest =
        ChannelSearch.bisect(
            0,
            population.users(),
            channels -> {
              RelaxedOptimum optimum = at.apply(channels);
              return allows(optimum, cost) || optimum.multiplier() <= 0;
            });
    return allows(at.apply(fewest), cost) ? OptionalLong.of(fewest) : OptionalLong.empty();
  }

  private static boolean allows(RelaxedOptimum optimum, double cost) {
    return optimum.bound() <= cost + ROUNDING * Math.abs(cost);
  }

  /**
   * Returns the least cost that any policy has for a few users.
   *
   * @throws InputException if the joint problem is too large
   */
  public static double optimalCost(Population population) {
    return new ExactSolver(population).optimalCost();
  }

  /**
   * Returns a policy's exact cost for a few users, from empty queues.
   *
   * @throws InputException if the joint problem is too large, or the policy depends on more than
   *     the counts of cells
   */
  public static double exactCost(Population population, Policy policy, Ties ties) {
    return new ExactSolver(population).cost(policy, ties);
  }
}
