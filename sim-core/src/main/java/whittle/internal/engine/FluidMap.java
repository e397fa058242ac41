package whittle.internal.engine;

import java.util.Arrays;
import java.util.List;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.selection.Allocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.model.Scenario;

/** One slot of the fluid limit. Its cost follows the occupied states, not all of them. */
public final class FluidMap {
  /** Mass below this is dropped, so that thin tails neither widen the work nor turn subnormal. */
  private static final double NEGLIGIBLE = 1e-30;

  private final List<ClassModel> models;
  private final double alpha;
  private final Allocator allocator;
  private final Occupancy served;
  private final Cells[] rows;
  private final int[] targets;
  private final double[][] idleCosts;
  private final double[][] serviceCosts;
  private final boolean serviceHasCosts;

  public FluidMap(Scenario scenario, RankTable ranks) {
    models = ClassModel.of(scenario);
    alpha = scenario.alpha();
    allocator = Allocator.inProportion(ranks);
    served = Occupancy.empty(models);
    rows = models.stream().map(model -> new Cells(model.arm().rows())).toArray(Cells[]::new);
    targets =
        new int[models.stream().mapToInt(model -> model.arm().mostOutcomes()).max().orElseThrow()];
    idleCosts = models.stream().map(ClassModel::idleCosts).toArray(double[][]::new);
    serviceCosts = models.stream().map(ClassModel::serviceCosts).toArray(double[][]::new);
    serviceHasCosts =
        Arrays.stream(serviceCosts).flatMapToDouble(Arrays::stream).anyMatch(cost -> cost != 0);
  }

  /**
   * Returns the cost per user of these fractions of all users, and writes each class's part
   * unweighted.
   */
  public double cost(Occupancy state, double[] parts) {
    if (serviceHasCosts) {
      allocator.allocate(state, alpha, served);
    }
    double cost = 0;
    for (int k = 0; k < models.size(); k++) {
      parts[k] =
          state.cells(k).sum(idleCosts[k])
              + (serviceHasCosts ? served.cells(k).sum(serviceCosts[k]) : 0);
      cost += models.get(k).weight() * parts[k];
    }
    return cost;
  }

  /** Advances the fractions by one slot, in place. */
  public void step(Occupancy state) {
    allocator.allocate(state, alpha, served);
    for (int k = 0; k < models.size(); k++) {
      Dynamics arm = models.get(k).arm();
      Cells cells = state.cells(k);
      rows[k].decide(arm, cells, served.cells(k));
      cells.clear();
      arm.spread(rows[k], cells, targets);
      // Rounding would otherwise drift the class's mass, and so its cost, over a long path.
      cells.scaleTo(models.get(k).share(), NEGLIGIBLE);
    }
  }
}
