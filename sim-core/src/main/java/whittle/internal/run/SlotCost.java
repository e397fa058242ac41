package whittle.internal.run;

import java.util.List;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.PaperQueue;
import whittle.internal.arm.Queue;
import whittle.model.Population;
import whittle.policy.Policy;

/**
 * Guesses of the nanoseconds per slot for each engine, from the inputs alone.
 *
 * <p>They decide the automatic engine, the default slots and the longest warm-up, and so seeded
 * results and stored studies depend on them. <b>They are frozen</b>, however fast the engines
 * become. {@link Plan#work} is the estimate that may be improved.
 */
record SlotCost(double users, double counts) {
  private static final double PER_CLASS = 150;
  private static final double PER_BINOMIAL = 20;

  static SlotCost of(Population population, Policy policy) {
    List<ClassModel> models = ClassModel.of(population.scenario());
    double load = 0;
    for (ClassModel model : models) {
      load += model.share() * (model.arm() instanceof Queue queue ? Math.min(1, queue.load()) : 1);
    }
    boolean overloaded = load > population.scenario().alpha();
    double users = 0;
    double counts = 0;
    for (int k = 0; k < models.size(); k++) {
      Dynamics arm = models.get(k).arm();
      double size = (double) population.users(k);
      boolean fixedQueue = arm instanceof Queue queue && queue.phases() == 1;
      double perUser =
          policy.usesHistory() ? 10 : arm instanceof PaperQueue ? 0.15 : fixedQueue ? 0.5 : 5;
      double support = arm.mostOutcomes();
      double cells = overloaded || !fixedQueue ? arm.rows() : Math.min(arm.rows(), support);
      users += PER_CLASS + perUser * size;
      counts +=
          PER_CLASS + (fixedQueue ? 1 : 3) * Math.min(3 * size, PER_BINOMIAL * cells * support);
    }
    return new SlotCost(users, counts);
  }
}
