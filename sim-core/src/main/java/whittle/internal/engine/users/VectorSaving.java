package whittle.internal.engine.users;

import java.util.List;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Setup;

/**
 * Guesses the nanoseconds that vectors save one user in one slot. It decides only when they are
 * worth compiling.
 */
final class VectorSaving {
  private static final double UNIFORM_ARRIVALS = 0.75;
  private static final double OTHER_QUEUE = 1.5;
  private static final double TABLES = 0.4;

  /** Where all of so many lengths tie, the scalar kernel looks each user up to write the mask. */
  private static final int MANY_LENGTHS = 16;

  private static final double ALL_TIED = 1.5;

  private VectorSaving() {}

  static double of(Setup setup) {
    List<Dynamics> arms = setup.models().stream().map(ClassModel::arm).toList();
    boolean allTied =
        setup.ranksIfAny().filter(ranks -> ranks.size() == 1).isPresent()
            && arms.stream().allMatch(arm -> arm.isPlainQueue() && arm.states() > MANY_LENGTHS);
    return arms.stream().mapToDouble(VectorSaving::inMoving).max().orElseThrow()
        + (allTied ? ALL_TIED : 0);
  }

  private static double inMoving(Dynamics arm) {
    if (arm.closedForm().isPresent()) {
      return UNIFORM_ARRIVALS;
    }
    return arm.isPlainQueue() || TwoPhaseMover.takes(arm) ? OTHER_QUEUE : TABLES;
  }
}
