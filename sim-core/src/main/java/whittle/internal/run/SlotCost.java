package whittle.internal.run;

import java.util.List;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.selection.Discipline;
import whittle.model.Population;

/**
 * Guesses of the nanoseconds per slot for each engine, from the inputs alone.
 *
 * <p>They decide the automatic engine, the default slots and the longest warm-up, and so seeded
 * results and stored studies depend on them. <b>They are frozen</b>, however fast the engines
 * become. {@link Plan#work} is the estimate that may be improved.
 */
public record SlotCost(double users, double counts) {
  private static final double PER_CLASS = 150;
  private static final double PER_SCORED_USER = 10;
  private static final double PER_UNIFORM_QUEUE = 0.15;
  private static final double PER_PLAIN_QUEUE = 0.5;
  private static final double PER_OTHER_USER = 5;
  private static final double PER_BINOMIAL = 20;
  private static final double PER_SINGLE_DRAW = 3;

  /** The counts of an arm that is no plain queue take so many times longer. */
  private static final double WITHOUT_STRUCTURE = 3;

  // For a roster, by what the policy looks at.
  private static final double PER_RANKED_ROSTER_USER = 10;
  private static final double PER_OTHER_ROSTER_USER = 40;

  static double ofRoster(Population population, Discipline discipline) {
    return PER_CLASS
        + (double) population.users()
            * (discipline.hasRanks() ? PER_RANKED_ROSTER_USER : PER_OTHER_ROSTER_USER);
  }

  public static SlotCost of(Population population, Discipline discipline) {
    List<ClassModel> models = ClassModel.of(population.scenario());
    double load = 0;
    for (ClassModel model : models) {
      load += model.share() * Math.min(1, model.arm().load());
    }
    boolean overloaded = load > population.scenario().alpha();
    double users = 0;
    double counts = 0;
    for (int k = 0; k < models.size(); k++) {
      Dynamics arm = models.get(k).arm();
      double size = (double) population.users(k);
      boolean fixedQueue = arm.isPlainQueue();
      double perUser =
          !discipline.runsOnCounts()
              ? PER_SCORED_USER
              : arm.closedForm().isPresent()
                  ? PER_UNIFORM_QUEUE
                  : fixedQueue ? PER_PLAIN_QUEUE : PER_OTHER_USER;
      double support = arm.mostOutcomes();
      double cells =
          overloaded || !fixedQueue
              ? arm.postDecisionStates()
              : Math.min(arm.postDecisionStates(), support);
      users += PER_CLASS + perUser * size;
      counts +=
          PER_CLASS
              + (fixedQueue ? 1 : WITHOUT_STRUCTURE)
                  * Math.min(PER_SINGLE_DRAW * size, PER_BINOMIAL * cells * support);
    }
    return new SlotCost(users, counts);
  }
}
