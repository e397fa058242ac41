package whittle.internal.fluid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.CountsEngine;
import whittle.internal.engine.FluidMap;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.engine.Starts;
import whittle.internal.limits.Limits;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;

/**
 * Where the fluid path ends, from many starts. An attractor that the noise of a million users would
 * leave is counted with the one that it leads to.
 */
public final class Attractors {
  /** The multiplications for a search that was asked for, and for one beside a run. */
  public static final double THOROUGH = 2e9;

  public static final double QUICK = 1e7;

  /**
   * A fluid cost is the bound within this share of the costs' scale, and another within {@link
   * #SAME_ATTRACTOR} times that.
   */
  private static final double SAME_COST = 1e-8;

  private static final double SAME_ATTRACTOR = 100;

  /** The mean cost of a path that never repeats is known to about this share of its excess. */
  private static final double SAME_WANDERING = 0.05;

  private static final double AT_THE_POINT = 1e-6;
  private static final double NOISY_USERS = 1e6;

  /** The noisy run has more users if it needs them for so many in each class, and channels. */
  private static final double FEWEST_USERS = 1e3;

  private static final int NOISY_SLOTS = 100;

  /** If so many paths are all too slow for the work allowed, the others are not tried. */
  private static final int MOST_IN_VAIN = 4;

  private final Scenario scenario;
  private final Discipline discipline;
  private final RelaxedOptimum optimum;
  private final Occupancy point;
  private final FluidMap map;
  private final FluidStarts starts;
  private final double rounding;
  private final double sameCost;
  private final double workPerStart;
  private final List<Attractor> atRest = new ArrayList<>();
  private final List<Attractor> found = new ArrayList<>();
  private final Map<Attractor, Integer> basins = new HashMap<>();

  /** By the name of its start, the end of each path that needs no more following. */
  private final Map<String, Optional<Attractor>> known = new HashMap<>();

  /**
   * The end of a fluid path.
   *
   * @param from the start, in words
   * @param excess its mean cost less the bound
   * @param period 1 for a fixed point, more for a cycle, and 0 if the path wanders without
   *     repeating
   */
  public record Attractor(String from, Occupancy state, double excess, int period) {}

  public Attractors(Scenario scenario, Discipline discipline, double work) {
    map = new FluidMap(scenario, discipline);
    this.scenario = scenario;
    this.discipline = discipline;
    optimum = RelaxedOptimum.of(scenario, discipline.ties());
    point = Occupancy.of(optimum.fixedPoint());
    starts =
        new FluidStarts(
            scenario,
            optimum,
            discipline
                .ranksIfAny(scenario)
                .orElseGet(() -> RankTable.ofTies(scenario, discipline.ties())));
    double finest = SAME_COST * (Math.abs(optimum.bound()) + optimum.unit());
    rounding = map.coarseness() * finest;
    sameCost = Math.max(SAME_ATTRACTOR * finest, rounding);
    Map<String, Occupancy> all = starts.spread();
    workPerStart = work / all.size();
    List<Attractor> ends = new ArrayList<>();
    int tried = 0;
    for (Map.Entry<String, Occupancy> start : all.entrySet()) {
      if (tried++ == MOST_IN_VAIN && ends.isEmpty()) {
        break;
      }
      follow(start.getKey(), start.getValue(), workPerStart).ifPresent(ends::add);
    }
    // A path that repeats gives its attractor's cost exactly, so those come first.
    ends.sort(Comparator.comparing(end -> end.period == 0));
    ends.forEach(end -> count(end, 1));
    ends.stream()
        .filter(end -> end.period > 0)
        .forEach(end -> known.put(end.from, Optional.of(end)));
    List.copyOf(found).forEach(this::mergeIfUnstable);
  }

  /** Returns where a run from this start ends, or nothing if its path is too slow to tell. */
  public Optional<Attractor> from(InitialState start) {
    return endOf(start).map(end -> mergeIfUnstable(count(end, 0)));
  }

  /** A run's own start is followed to the horizon, whatever that takes. */
  private Optional<Attractor> endOf(InitialState start) {
    return known.computeIfAbsent(
        FluidStarts.name(start), name -> follow(name, starts.of(start), Double.POSITIVE_INFINITY));
  }

  /** Returns whether noise takes a run from this start away from the end of its fluid path. */
  public boolean isDiverted(InitialState start) {
    return endOf(start).filter(end -> !isSame(end, mergeIfUnstable(count(end, 0)))).isPresent();
  }

  /** Searches from one more start. */
  public void add(String name, Occupancy state) {
    follow(name, state, workPerStart).ifPresent(end -> mergeIfUnstable(count(end, 1)));
  }

  /** Returns the attractor that most starts lead to, unless this start has one of its own. */
  public Optional<Attractor> principal(InitialState start) {
    Optional<Attractor> own =
        starts.spans(start) && !scenario.hasQueues() && !found.isEmpty()
            ? Optional.empty()
            : from(start);
    return scenario.hasQueues()
        ? own
        : own.filter(end -> basins.getOrDefault(end, 0) == 0)
            .or(
                () ->
                    found.stream()
                        .max(
                            Comparator.<Attractor>comparingInt(end -> basins.getOrDefault(end, 0))
                                .thenComparingDouble(end -> -end.excess)));
  }

  /** Returns the attractors, the costliest first. */
  public List<Attractor> all() {
    return found.stream().sorted(Comparator.comparingDouble(end -> -end.excess)).toList();
  }

  /** Returns whether an attractor is the bound's own fixed point. */
  boolean isThePoint(Attractor end) {
    return !isAboveTheBound(end) && end.state.distance(1, point) <= AT_THE_POINT;
  }

  /** Returns the floors: each attractor's cost less the bound. */
  public double[] floors() {
    return found.stream().mapToDouble(Attractor::excess).toArray();
  }

  public boolean isAboveTheBound(Attractor end) {
    return end.excess > rounding;
  }

  /** Adds so many starts to the attractor that this end belongs to, and returns that one. */
  private Attractor count(Attractor end, int more) {
    Attractor same = found.stream().filter(each -> isSame(each, end)).findFirst().orElse(end);
    if (!found.contains(same)) {
      found.add(same);
    }
    basins.merge(same, more, Integer::sum);
    return same;
  }

  private boolean isSame(Attractor one, Attractor other) {
    boolean wanders = one.period == 0 || other.period == 0;
    return Math.abs(one.excess - other.excess)
        <= sameCost + (wanders ? SAME_WANDERING * Math.abs(one.excess) : 0);
  }

  /** Returns the attractor itself, or the one that a little noise takes it to. */
  private Attractor mergeIfUnstable(Attractor end) {
    if (found.size() < 2) {
      return end;
    }

    Attractor nearest =
        follow(end.from, shaken(end.state), workPerStart)
            .flatMap(
                later ->
                    found.stream()
                        .min(
                            Comparator.comparingDouble(
                                each -> Math.abs(each.excess - later.excess))))
            .orElse(end);
    if (!nearest.equals(end)) {
      found.remove(end);
      basins.merge(nearest, basins.getOrDefault(end, 0), Integer::sum);
    }
    return nearest;
  }

  /** Returns where a short run of a million users takes these fractions. */
  private Occupancy shaken(Occupancy fractions) {
    List<ClassModel> models = ClassModel.of(scenario);
    double smallest =
        models.stream().mapToDouble(ClassModel::share).reduce(scenario.alpha(), Math::min);
    if (smallest * (double) Limits.USERS < FEWEST_USERS) {
      return fractions;
    }
    Population population =
        scenario.population((long) Math.max(NOISY_USERS, FEWEST_USERS / smallest));
    Setup setup = Setup.of(population, discipline, Start.EMPTY);
    CountsEngine engine = new CountsEngine(setup, 0);
    engine.moveTo(
        Starts.users(
            population,
            IntStream.range(0, models.size())
                .mapToObj(k -> fractions.cells(k).toArray())
                .toArray(double[][]::new)));
    Ledger ledger = new Ledger(setup);
    for (int slot = 0; slot < NOISY_SLOTS; slot++) {
      engine.step(ledger);
    }
    Occupancy users = engine.occupancy().copy();
    IntStream.range(0, models.size())
        .forEach(k -> users.cells(k).scaleTo(models.get(k).share(), 0));
    return users;
  }

  /** Returns where a path ends; nothing if it is still on its way when the work is spent. */
  private Optional<Attractor> follow(String name, Occupancy origin, double mostWork) {
    FluidWalk walk = new FluidWalk(map, origin);
    int horizon = map.affordable(FluidWalk.horizon(scenario));
    Wandering wandering = new Wandering(origin);
    for (double work = 0; walk.period() == 0; work += map.work(walk.state())) {
      if (walk.slot() >= horizon || work > mostWork) {
        return wandering.cost().stream()
            .mapToObj(cost -> new Attractor(name, walk.state(), cost - optimum.bound(), 0))
            .findFirst();
      }
      walk.step();
      wandering.see(walk);
    }
    double sum = 0;
    for (int slot = 0; slot < walk.period(); slot++) {
      sum += walk.cost();
      walk.step();
    }
    Attractor end =
        new Attractor(name, walk.state(), sum / walk.period() - optimum.bound(), walk.period());
    if (end.period == 1 && atRest.stream().noneMatch(each -> isSame(each, end))) {
      if (SlowModes.mayCreep(end.state, scenario, map)) {
        return Optional.empty();
      }
      atRest.add(end);
    }
    return Optional.of(end);
  }
}
