package whittle.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import whittle.experiment.ConvergenceResult;
import whittle.experiment.ConvergenceResult.Row;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Occupancy;
import whittle.internal.series.Student;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** Simulates one policy at several sizes, and measures each against the fluid limit. */
public final class ConvergenceStudy {
  public static final int DEFAULT_REPLICATIONS = 16;

  private static final int MOST_REPLICATIONS = 10_000;

  /** With many replications, each takes this fraction of a single run's default slots. */
  private static final int SLOTS_DIVISOR = 10;

  private static final int FEWEST_SLOTS = 400;

  private final List<Plan> plans = new ArrayList<>();
  private final RunOptions options;
  private final double epsilon;

  /** Checks every size, and runs none. */
  public ConvergenceStudy(List<Population> populations, RunOptions asked, double epsilon) {
    this.options = asked.copy().replications(asked.replications().orElse(DEFAULT_REPLICATIONS));
    this.epsilon = Limits.positive("epsilon", epsilon);
    Limits.within("replications", options.replications().orElseThrow(), 2, MOST_REPLICATIONS);
    if (populations.isEmpty()) {
      throw new InputException("users", "no size is given; give at least one");
    }
    for (Population population : populations) {
      Plan plan = Plan.of(population, options);
      long slots = Math.max(FEWEST_SLOTS, plan.slots() / SLOTS_DIVISOR);
      // Each size has its own streams, so that the errors of the fitted points are independent.
      RunOptions own = options.copy().seed(options.seed() + population.users());
      plans.add(Plan.of(population, own.slots(options.slots().orElse(slots))));
    }
    plans.sort(Comparator.comparingLong(plan -> plan.population().users()));
    options.policy().ranks(populations.get(0).scenario());
  }

  public ConvergenceResult run(Progress progress) {
    return run(progress, UnaryOperator.identity());
  }

  /** Compares each simulated scenario with the fluid limit of the one that it is mapped to. */
  public ConvergenceResult run(Progress progress, UnaryOperator<Scenario> fluidModel) {
    List<Row> rows = new ArrayList<>();
    for (Plan plan : plans) {
      rows.add(measure(plan, fluidModel, progress.part(rows.size(), plans.size())));
    }
    return Validation.judge(List.copyOf(rows), options.policy());
  }

  private Row measure(Plan plan, UnaryOperator<Scenario> fluidModel, Progress progress) {
    Population population = plan.population();
    FluidPath path =
        new FluidPath(
            fluidModel.apply(population.scenario()),
            options.policy().usesHistory() ? Policy.WHITTLE : options.policy(),
            options.ties(),
            options.start(),
            OptionalInt.empty());
    List<Occupancy> limit = path.limit();
    PathWatch[] watches = new PathWatch[plan.replications()];
    Run run =
        Runner.run(
            plan,
            plan.setup(),
            progress,
            i -> watches[i] = new PathWatch(path, limit, population.users(), epsilon));
    double[] arrivals =
        Arrays.stream(watches)
            .mapToDouble(PathWatch::hittingTime)
            .filter(time -> time >= 0)
            .toArray();
    return new Row(
        population.users(),
        run.result(),
        limit.isEmpty()
            ? Optional.empty()
            : Optional.of(across(watches, PathWatch::steadyDistance)),
        across(watches, PathWatch::largestDistance),
        arrivals.length == 0 ? Optional.empty() : Optional.of(Student.ofSample(arrivals)),
        watches.length - arrivals.length);
  }

  private static Estimate across(PathWatch[] watches, ToDoubleFunction<PathWatch> measure) {
    return Student.ofSample(Arrays.stream(watches).mapToDouble(measure).toArray());
  }
}
