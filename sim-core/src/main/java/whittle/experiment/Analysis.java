package whittle.experiment;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import whittle.internal.diagnostics.Cautions;
import whittle.internal.fluid.FluidPath;
import whittle.internal.rules.Priorities;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.RankTable;
import whittle.internal.tail.Tail;
import whittle.internal.theory.Assumptions;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.ClassTheory;
import whittle.internal.theory.Ratio;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Arm;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** Results that need no random numbers. Costs are long-run averages per user. */
public final class Analysis {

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
    List<List<Ratio>> indices =
        classes.stream()
            .map(each -> each.whyNotIndexable().isEmpty() ? each.index() : List.<Ratio>of())
            .toList();
    return new IndexResult(
        indices.stream()
            .map(
                row ->
                    row.stream()
                        .mapToDouble(Ratio::doubleValue)
                        .map(
                            value ->
                                Math.abs(value) >= ClassTheory.INFINITE
                                    ? value * Double.POSITIVE_INFINITY
                                    : value)
                        .toArray())
            .toArray(double[][]::new),
        Priorities.ranks(indices),
        Assumptions.aboutIndices(classes, List.of()));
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
        optimum.classes().stream().map(Analysis::describe).toList(),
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
