package whittle.internal.engine;

import java.util.Arrays;
import java.util.List;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.CostParts;
import whittle.internal.arm.Dynamics;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.FluidAllocator;
import whittle.internal.selection.Occupancy;
import whittle.internal.threads.Cancellation;
import whittle.model.Scenario;

/** One slot of the fluid limit. Its cost follows the occupied states, not all of them. */
public final class FluidMap {
  /** Mass below this is dropped, so that thin tails neither widen the work nor turn subnormal. */
  private static final double NEGLIGIBLE = 1e-30;

  private static final int WORK_PER_CELL = 10;
  private static final double NANOS_PER_PATH = 2e9;
  private static final int FEWEST_SLOTS = 500;

  private final List<ClassModel> models;
  private final double alpha;
  private final FluidAllocator allocator;
  private final Occupancy served;
  private final Cells[] posts;
  private final int[] targets;
  private final CostParts[] costs;
  private final boolean serviceHasCosts;

  public FluidMap(Scenario scenario, Discipline discipline) {
    this(scenario, discipline.fluid(scenario).get());
  }

  public FluidMap(Scenario scenario, FluidAllocator allocator) {
    models = ClassModel.of(scenario);
    alpha = scenario.alpha();
    this.allocator = allocator;
    served = Occupancy.empty(models);
    posts =
        models.stream()
            .map(model -> new Cells(model.arm().postDecisionStates()))
            .toArray(Cells[]::new);
    targets =
        new int[models.stream().mapToInt(model -> model.arm().mostOutcomes()).max().orElseThrow()];
    costs = models.stream().map(CostParts::of).toArray(CostParts[]::new);
    serviceHasCosts = Arrays.stream(costs).anyMatch(CostParts::dependOnAction);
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
          state.cells(k).sum(costs[k].base())
              + (serviceHasCosts ? ofActions(k, state.cells(k)) : 0);
      cost += models.get(k).weight() * parts[k];
    }
    return cost;
  }

  private double ofActions(int k, Cells present) {
    double sum = 0;
    for (int state = present.bottom(); state <= present.top(); state++) {
      sum += costs[k].ofActions(state, present.get(state), served.cells(k).get(state));
    }
    return sum;
  }

  /** Returns the part of these fractions that is served, in cells that the next call reuses. */
  public Occupancy served(Occupancy state) {
    allocator.allocate(state, alpha, served);
    return served;
  }

  /** Returns each class and state's chance of service at these fractions. */
  public double[][] serviceChances(Occupancy state) {
    double[][] chances = allocator.chancesIfEmpty(state, alpha, served(state));
    for (int k = 0; k < chances.length; k++) {
      Cells present = state.cells(k);
      for (int cell : present.occupied().toArray()) {
        chances[k][cell] = Math.min(1, served.cells(k).get(cell) / present.get(cell));
      }
    }
    return chances;
  }

  /** Returns by what factor tolerances for rounding must be wider than usual. */
  public double coarseness() {
    return allocator.coarseness();
  }

  /** Returns about how many multiplications a step from these fractions takes. */
  public double work(Occupancy state) {
    double work = allocator.nanos();
    for (int k = 0; k < state.classes(); k++) {
      work +=
          (state.cells(k).top() - state.cells(k).bottom() + 1.0)
              * (WORK_PER_CELL + models.get(k).arm().spreadWork());
    }
    return work;
  }

  /**
   * Returns how many of so many slots a path is followed for: fewer if the policy is slow, or a
   * roster is large.
   */
  public int affordable(int slots) {
    double moves =
        models.size() <= Limits.CLASSES
            ? 0
            : models.stream()
                .mapToDouble(
                    model -> (double) model.states() * (WORK_PER_CELL + model.arm().spreadWork()))
                .sum();
    return (int)
        Math.min(slots, Math.max(FEWEST_SLOTS, NANOS_PER_PATH / (allocator.nanos() + moves)));
  }

  /** Advances the fractions by one slot, in place. */
  public void step(Occupancy state) {
    Cancellation.check();

    allocator.allocate(state, alpha, served);
    for (int k = 0; k < models.size(); k++) {
      Dynamics arm = models.get(k).arm();
      Cells cells = state.cells(k);
      posts[k].decide(arm, cells, served.cells(k));
      cells.clear();
      arm.spread(posts[k], cells, targets);
      // Rounding would otherwise drift the class's mass, and so its cost, over a long path.
      cells.scaleTo(models.get(k).share(), NEGLIGIBLE);
    }
  }
}
