package whittle.internal.engine;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import whittle.internal.limits.Apportionment;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.QueueModel;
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
 * @param ranks for a policy that uses history, just the tie rule's
 * @param start the users in each cell at slot 0; not to be changed
 */
public record Setup(
    Population population,
    Policy policy,
    RankTable ranks,
    List<QueueModel> models,
    RelaxedOptimum optimum,
    List<Regret> regrets,
    Occupancy start) {

  public static Setup of(Population population, Policy policy, Ties ties, Start start) {
    Scenario scenario = population.scenario();
    RankTable ranks = RankTable.of(scenario, policy.usesHistory() ? Policy.RANDOM : policy, ties);
    RelaxedOptimum optimum = RelaxedOptimum.of(scenario, ties);
    List<Regret> regrets =
        optimum.classes().stream().map(each -> Regret.of(each, optimum.multiplier())).toList();
    double[][] cells = fractions(optimum, start);
    for (int k = 0; k < cells.length; k++) {
      List<BigDecimal> shares = Arrays.stream(cells[k]).mapToObj(BigDecimal::new).toList();
      cells[k] =
          Arrays.stream(Apportionment.of(population.users(k), shares)).asDoubleStream().toArray();
    }
    return new Setup(
        population, policy, ranks, QueueModel.of(scenario), optimum, regrets, Occupancy.of(cells));
  }

  /** Returns the fraction of all users that a start puts in each cell. */
  public static double[][] fractions(RelaxedOptimum optimum, Start start) {
    double[][] cells = optimum.fixedPoint();
    if (start != Start.FIXED_POINT) {
      for (int k = 0; k < cells.length; k++) {
        QueueModel model = optimum.classes().get(k).model();
        Arrays.fill(cells[k], 0);
        cells[k][start == Start.FULL ? model.buffer() : 0] = model.share();
      }
    }
    return cells;
  }

  public int buffer() {
    return population.scenario().buffer();
  }

  /** Returns an occupancy of the right shape with nobody in it. */
  public Occupancy emptyOccupancy() {
    return new Occupancy(models.size(), buffer());
  }
}
