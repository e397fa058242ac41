package whittle.internal.engine;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.ClassModel;
import whittle.internal.planning.LongRun;
import whittle.internal.planning.Relaxation;
import whittle.internal.rules.TransitionLaws;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InitialState;
import whittle.model.Population;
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
    Relaxation relaxation,
    Occupancy start) {

  public static Setup of(Population population, Discipline discipline, Start start) {
    return of(population, discipline, InitialState.of(start));
  }

  /** Returns the set-up of a long run. */
  public static Setup of(Population population, Discipline discipline, InitialState start) {
    LongRun longRun = new LongRun(population.scenario(), discipline.ties());
    return of(population, discipline, longRun, Starts.users(population, longRun::optimum, start));
  }

  public static Setup of(
      Population population, Discipline discipline, Relaxation relaxation, Occupancy start) {
    List<ClassModel> models = ClassModel.of(population.scenario());
    return new Setup(
        population,
        discipline,
        discipline.ranksIfAny(population.scenario()),
        models,
        models.stream().map(model -> new TransitionLaws(model.arm())).toList(),
        relaxation,
        start);
  }

  /** Returns the same with other users at slot 0. */
  public Setup from(Occupancy users) {
    return new Setup(population, discipline, ranksIfAny, models, laws, relaxation, users);
  }

  /** Returns what a replication's choices may use, given its stream for them. */
  public Discipline.Inputs inputs(UniformRandomProvider random) {
    return new Discipline.Inputs(population, relaxation, ranksIfAny, random);
  }

  /** Returns the ranks, for code that takes no other kind of policy. */
  public RankTable ranks() {
    return ranksIfAny.orElseThrow();
  }

  /** Returns the long run's optimum. */
  public RelaxedOptimum optimum() {
    return relaxation.longRun().optimum();
  }

  /** Returns the long run's regrets. */
  public List<Regret> regrets() {
    return relaxation.longRun().regrets(0);
  }

  /** Returns an occupancy of the right shape with nobody in it. */
  public Occupancy emptyOccupancy() {
    return Occupancy.empty(models);
  }
}
