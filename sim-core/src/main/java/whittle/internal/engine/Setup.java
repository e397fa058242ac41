package whittle.internal.engine;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.ClassModel;
import whittle.internal.limits.Apportionment;
import whittle.internal.rules.TransitionLaws;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;

/**
 * What every replication of a run shares, worked out once.
 *
 * @param ranksIfAny empty if the policy is no table of ranks
 * @param start the users in each cell at slot 0; not to be changed
 */
public record Setup(
    Population population,
    Discipline discipline,
    Optional<RankTable> ranksIfAny,
    List<ClassModel> models,
    List<TransitionLaws> laws,
    RelaxedOptimum optimum,
    List<Regret> regrets,
    Occupancy start) {
  public static Setup of(Population population, Discipline discipline, Start start) {
    Scenario scenario = population.scenario();
    Optional<RankTable> ranks = discipline.ranksIfAny(scenario);
    RelaxedOptimum optimum = RelaxedOptimum.of(scenario, discipline.ties());
    List<ClassModel> models = ClassModel.of(scenario);
    return new Setup(
        population,
        discipline,
        ranks,
        models,
        models.stream().map(model -> new TransitionLaws(model.arm())).toList(),
        optimum,
        Regret.of(optimum),
        wholeUsers(population, fractions(optimum, start)));
  }

  /** Returns the same with other users at slot 0. */
  public Setup from(Occupancy users) {
    return new Setup(population, discipline, ranksIfAny, models, laws, optimum, regrets, users);
  }

  /** Returns what a replication's choices may use, given its stream for them. */
  public Discipline.Inputs inputs(UniformRandomProvider random) {
    return new Discipline.Inputs(population, optimum, ranksIfAny, random);
  }

  /** Returns the ranks, for code that takes no other kind of policy. */
  public RankTable ranks() {
    return ranksIfAny.orElseThrow();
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
