package whittle.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import whittle.experiment.ConvergenceResult.Row;
import whittle.internal.convergence.PathWatch;
import whittle.internal.fluid.FluidPath;
import whittle.internal.guard.Require;
import whittle.internal.run.Plan;
import whittle.internal.run.Runner;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.series.Student;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.stats.Estimate;

/** Simulates one policy at several sizes, and measures each against the fluid limit. */
final class ConvergenceStudy {
  private static final int MOST_REPLICATIONS = 10_000;

  /** With many replications, each takes this fraction of a single run's default slots. */
  private static final int SLOTS_DIVISOR = 10;

  private static final int FEWEST_SLOTS = 400;

  private final List<Plan> plans = new ArrayList<>();
  private final Simulation options;
  private final double epsilon;
  private final UnaryOperator<Scenario> fluidModel;

  /**
   * Checks every size, and runs none.
   *
   * @param fluidModel maps each simulated scenario to the one whose fluid limit it is compared with
   */
  ConvergenceStudy(
      List<Population> populations,
      Simulation asked,
      double epsilon,
      UnaryOperator<Scenario> fluidModel) {
    int replications = asked.replications().orElse(Simulation.CONVERGE_REPLICATIONS);
    this.options = asked.toBuilder().replications(replications).build();
    this.epsilon = Require.positive("epsilon", epsilon);
    this.fluidModel = fluidModel;
    Require.within("replications", replications, 2, MOST_REPLICATIONS);
    for (Population population : inOrder(populations)) {
      plans.add(plan(population, options.asPart(plans.size(), populations.size())));
    }
    options.policy().check(populations.get(0).scenario());
  }

  static List<Population> inOrder(List<Population> populations) {
    if (populations.isEmpty()) {
      throw new InputException("users", "no size is given; give at least one");
    }
    return populations.stream().sorted(Comparator.comparingLong(Population::users)).toList();
  }

  /** Plans one size of several. */
  static Plan plan(Population population, Simulation options) {
    long slots = Math.max(FEWEST_SLOTS, Plan.of(population, options).slots() / SLOTS_DIVISOR);
    return Plan.of(
        population,
        options.toBuilder()
            .seed(options.seedFor(population))
            .slots(options.slots().orElse(slots))
            .build());
  }

  /** Runs every size. The gap's law is that of the scenario, before any rounding to whole users. */
  ConvergenceResult run(Scenario scenario) {
    GapLaws laws = new GapLaws(scenario, options);
    GapLaw law = laws.fromStart();
    List<Row> rows = plans.stream().map(plan -> measure(plan, laws, law)).toList();
    Discipline discipline = options.discipline();
    ConvergenceVerdict verdict =
        ConvergenceVerdict.judge(
            rows.stream()
                .map(
                    row ->
                        new ConvergenceVerdict.Size(
                            row.users(),
                            row.distance(),
                            Optional.of(row.pathDistance()),
                            row.simulation().doubts()))
                .toList(),
            discipline.hasFluidLimit()
                ? Optional.empty()
                : Optional.of(
                    discipline
                        .fluidReference()
                        .map(like -> ", so distances are to that of " + like.name())
                        .orElse(", so read its cost and gap")),
            "the steady distance has slope %s and the transient's %s");
    return new ConvergenceResult(rows, verdict.slope(), verdict.verdict(), verdict.reason(), law);
  }

  private Row measure(Plan plan, GapLaws laws, GapLaw law) {
    Population population = plan.population();
    Scenario compared = fluidModel.apply(population.scenario());
    Optional<FluidPath> path =
        options
            .discipline()
            .fluidReference()
            .map(
                reference ->
                    new FluidPath(
                        compared, reference, options.initialState(), OptionalInt.empty()));
    List<Occupancy> limit =
        path.map(
                fluid ->
                    laws.diversion(compared)
                        .map(end -> fluid.cycle(end.state(), end.period()))
                        .orElseGet(fluid::limit))
            .orElse(List.of());
    Occupancy optimum = Occupancy.of(RelaxedOptimum.of(compared, options.ties()).fixedPoint());
    PathWatch[] watches = new PathWatch[plan.options().replications()];
    SimulationResult result =
        Results.of(
            Runner.run(
                plan,
                i ->
                    watches[i] = new PathWatch(optimum, path, limit, population.users(), epsilon)));
    double[] arrivals =
        Arrays.stream(watches)
            .mapToDouble(PathWatch::hittingTime)
            .filter(time -> time >= 0)
            .toArray();
    return new Row(
        population.users(),
        result,
        limit.isEmpty()
            ? Optional.empty()
            : Optional.of(across(watches, PathWatch::steadyDistance)),
        across(watches, PathWatch::largestDistance),
        arrivals.length == 0 ? Optional.empty() : Optional.of(Student.ofSample(arrivals)),
        watches.length - arrivals.length,
        GapStudy.beside(result, plan, options.paths(), laws, law));
  }

  private static Estimate across(PathWatch[] watches, ToDoubleFunction<PathWatch> measure) {
    return Student.ofSample(Arrays.stream(watches).mapToDouble(measure).toArray());
  }
}
