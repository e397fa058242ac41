package whittle.internal.engine.exact;

import java.util.function.DoubleConsumer;
import whittle.internal.selection.Discipline;

/** A few users' joint problem, in the long run or in an episode. Costs are per user. */
public interface ExactProblem {
  int states();

  /** Returns the least cost that any policy has. */
  double optimalCost(DoubleConsumer progress);

  /** Refuses a discipline that {@link #cost} would, before any long work. */
  void check(Discipline discipline);

  double cost(Discipline discipline, DoubleConsumer progress);
}
