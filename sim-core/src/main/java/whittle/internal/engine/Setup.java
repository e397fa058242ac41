package whittle.internal.engine;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.limits.Apportionment;
import whittle.internal.rules.PolicyAccess;
import whittle.internal.rules.RowLaws;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/**
 * What every replication of a run shares, worked out once.
 *
 * @param ranks for a policy that scores single users, just the tie rule's
 * @param start the users in each cell at slot 0; not to be changed
 */
public record Setup(
    Population population,
    Policy policy,
    RankTable ranks,
    List<ClassModel> models,
    List<RowLaws> laws,
    RelaxedOptimum optimum,
    List<Regret> regrets,
    Occupancy start) {
  public static Setup of(Population population, Policy policy, Ties ties, Start start) {
    Scenario scenario = population.scenario();
    PolicyAccess.scoring(policy).ifPresent(rule -> rule.check(scenario));
    RankTable ranks = RankTable.of(scenario, policy.usesHistory() ? Policy.RANDOM : policy, ties);
    RelaxedOptimum optimum = RelaxedOptimum.of(scenario, ties);
    List<ClassModel> models = ClassModel.of(scenario);
    return new Setup(
        population,
        policy,
        ranks,
        models,
        models.stream().map(model -> new RowLaws(model.arm())).toList(),
        optimum,
        Regret.of(optimum),
        wholeUsers(population, fractions(optimum, start)));
  }

  /** Returns the fraction of all users that a start puts in each cell. */
  public static double[][] fractions(RelaxedOptimum optimum, Start start) {
    return start == Start.FIXED_POINT
        ? optimum.fixedPoint()
        : optimum.classes().stream()
            .map(ClassOptimum::model)
            .map(
                model ->
                    Arrays.stream(model.arm().start(start == Start.FULL))
                        .map(mass -> mass * model.share())
                        .toArray())
            .toArray(double[][]::new);
  }

  /** Rounds each class's fractions to its users. */
  public static Occupancy wholeUsers(Population population, double[][] fractions) {
    return Occupancy.of(
        IntStream.range(0, fractions.length)
            .mapToObj(
                k ->
                    Arrays.stream(
                            Apportionment.of(
                                population.users(k),
                                Arrays.stream(fractions[k]).mapToObj(BigDecimal::new).toList()))
                        .asDoubleStream()
                        .toArray())
            .toArray(double[][]::new));
  }

  /** Returns an occupancy of the right shape with nobody in it. */
  public Occupancy emptyOccupancy() {
    return Occupancy.empty(models);
  }
}
