package whittle.internal.run;

import java.util.List;
import whittle.internal.theory.QueueModel;
import whittle.model.Population;
import whittle.policy.Policy;

/**
 * Rough nanoseconds per slot for each engine, from the inputs alone. They decide the automatic
 * engine and the default number of slots, so changing them changes seeded results.
 */
record SlotCost(double users, double counts) {
  private static final double PER_CLASS = 150;
  private static final double PER_BINOMIAL = 20;

  static SlotCost of(Population population, Policy policy) {
    List<QueueModel> models = QueueModel.of(population.scenario());
    double load = 0;
    for (QueueModel model : models) {
      load += model.share() * Math.min(1, model.meanArrivals() / model.rate());
    }
    boolean overloaded = load > population.scenario().alpha();
    double users = 0;
    double counts = 0;
    for (int k = 0; k < models.size(); k++) {
      QueueModel model = models.get(k);
      double size = (double) population.users(k);
      double perUser = policy.usesHistory() ? 10 : model.law().isUniform() ? 0.15 : 0.5;
      double support = model.arrivals().length;
      double cells = overloaded ? model.buffer() + 1 : Math.min(model.buffer() + 1, support);
      users += PER_CLASS + perUser * size;
      counts += PER_CLASS + Math.min(3 * size, PER_BINOMIAL * cells * support);
    }
    return new SlotCost(users, counts);
  }
}
