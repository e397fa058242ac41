package whittle.internal.tail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.RankTable;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;

/**
 * The linear regime: every user does what the bound does, and the marginal cell takes the channels
 * that are left. It has no regret, so the gap comes from the slots beyond its edges.
 */
final class Regime {
  /** Less mass than this is a trace of how stationary laws are solved for. */
  private static final double HELD = 1e-45;

  /** The margin's served and idle parts must both exceed rounding. */
  private static final double INSIDE = 1e-11;

  private static final int EDGES_PER_SIDE = 3;
  private static final int WORK_PER_CELL = 50;

  final Scenario scenario;
  final RankTable ranks;
  final RelaxedOptimum optimum;
  final List<Regret> regrets;
  final List<ClassModel> models;

  /** The cells that the fixed point holds, by class and then state. */
  final List<Cell> cells = new ArrayList<>();

  /** Empty if channels are to spare and stay unused, so that no user depends on another. */
  final Optional<Cell> margin;

  /**
   * A class and state.
   *
   * @param mass its fraction of all users
   * @param regret that of idling less that of serving
   */
  record Cell(int userClass, int state, double mass, double regret, int rank) {}

  /**
   * A whole number X that is above 0 only in slots with regret: the users at or above a rank less M
   * (side 1), or M less those users (side -1).
   *
   * @param rise the regret that each further user beyond it adds
   */
  record Edge(int side, int rank, double rise) {}

  /** Throws {@link Unmet} unless the policy has such a regime. */
  Regime(Scenario scenario, Discipline discipline) {
    if (!discipline.hasFluidLimit()) {
      throw new Unmet(
          "the policy " + discipline.nature() + ", so it has no fluid limit of its own");
    }
    this.scenario = scenario;
    ranks =
        discipline
            .ranksIfAny(scenario)
            .orElseThrow(
                () ->
                    new Unmet(
                        "the policy " + discipline.nature() + ", which the prediction needs"));
    optimum = RelaxedOptimum.of(scenario, discipline.ties());
    regrets = Regret.of(optimum);
    models = optimum.classes().stream().map(ClassOptimum::model).toList();
    double[][] point = optimum.fixedPoint();
    for (int k = 0; k < point.length; k++) {
      for (int state = 0; state < point[k].length; state++) {
        if (point[k][state] > HELD) {
          cells.add(
              new Cell(
                  k,
                  state,
                  point[k][state],
                  regrets.get(k).advantage(state),
                  ranks.ranks()[k][state]));
        }
      }
    }
    margin = findMargin();
  }

  private Optional<Cell> findMargin() {
    for (int sign = -1; sign < 1; sign++) {
      int limit = sign;
      int below =
          cells.stream()
              .filter(cell -> Math.signum(cell.regret) <= limit)
              .mapToInt(Cell::rank)
              .max()
              .orElse(-1);
      if (cells.stream().anyMatch(cell -> Math.signum(cell.regret) > limit && cell.rank <= below)) {
        throw new Unmet("the policy does not order the states as the bound does");
      }
    }
    List<Cell> marginal = cells.stream().filter(cell -> cell.regret == 0).toList();
    double left = scenario.alpha() - mass(cell -> cell.regret > 0);
    boolean free = scenario.atMost() && optimum.multiplier() == 0;
    boolean spare =
        free
            && cells.stream()
                .allMatch(
                    cell ->
                        cell.regret > 0 || isLeftIdle(cell) || (cell.regret == 0 && isInert(cell)));
    if (cells.stream()
        .anyMatch(cell -> isLeftIdle(cell) && (spare ? cell.regret > 0 : cell.regret >= 0))) {
      throw new Unmet("the policy leaves users idle whom the bound serves");
    }
    if (left < INSIDE || (!spare && mass(cell -> cell.regret == 0) - left < INSIDE)) {
      throw new Unmet(
          "the fixed point lies on an edge, as it does on a breakpoint of alpha or in overload");
    }
    if (!spare
        && !marginal.stream().allMatch(this::isInert)
        && (free || !marginal.stream().allMatch(cell -> areTwins(cell, marginal.get(0))))) {
      throw new Unmet("several different cells are tied at the margin");
    }
    for (int k = 0; k < models.size(); k++) {
      requireOneRecurrentClass(k);
    }
    return spare ? Optional.empty() : Optional.of(marginal.get(0));
  }

  private boolean isLeftIdle(Cell cell) {
    return cell.rank < ranks.lowestServed();
  }

  /**
   * Otherwise the start, and not the fixed point, says how many users each class of states holds.
   */
  private void requireOneRecurrentClass(int userClass) {
    Regret regret = regrets.get(userClass);
    Dynamics arm = models.get(userClass).arm();
    if (cells.stream()
        .filter(cell -> cell.userClass == userClass)
        .flatMap(cell -> Stream.of(false, true).map(served -> arm.successors(cell.state, served)))
        .flatMapToInt(Arrays::stream)
        .anyMatch(state -> regret.stranded()[state] > 0)) {
      throw new Unmet(
          "one wrong action can strand a user of class " + (userClass + 1) + " for good");
    }
  }

  /** Returns whether service changes nothing in the cell, as for an empty queue. */
  private boolean isInert(Cell cell) {
    Dynamics arm = models.get(cell.userClass).arm();
    return Arrays.equals(
            arm.chances(arm.postDecision(cell.state, false)),
            arm.chances(arm.postDecision(cell.state, true)))
        && Arrays.equals(arm.successors(cell.state, false), arm.successors(cell.state, true));
  }

  private boolean areTwins(Cell one, Cell other) {
    return one.state == other.state
        && one.rank == other.rank
        && models
            .get(one.userClass)
            .arm()
            .identity()
            .equals(models.get(other.userClass).arm().identity());
  }

  private double mass(Predicate<Cell> among) {
    return cells.stream().filter(among).mapToDouble(Cell::mass).sum();
  }

  /** Returns the first edges on one side, from the margin outwards. */
  List<Edge> edges(int side) {
    int[] held =
        cells.stream()
            .filter(cell -> side * cell.regret > 0 && !isLeftIdle(cell))
            .mapToInt(cell -> side * cell.rank)
            .distinct()
            .sorted()
            .limit(EDGES_PER_SIDE)
            .map(rank -> side * rank)
            .toArray();
    List<Edge> edges = new ArrayList<>();
    double before = 0;
    for (int rank : held) {
      double regret =
          side
              * cells.stream()
                  .filter(cell -> cell.rank == rank)
                  .mapToDouble(cell -> cell.mass * cell.regret)
                  .sum()
              / mass(cell -> cell.rank == rank);
      edges.add(new Edge(side, side > 0 ? rank : rank + 1, regret - before));
      before = regret;
    }
    // Past the last cell that may be served, each further channel stays unused.
    if (side < 0
        && held.length < EDGES_PER_SIDE
        && optimum.multiplier() > 0
        && cells.stream().anyMatch(this::isLeftIdle)) {
      edges.add(new Edge(side, ranks.lowestServed(), optimum.multiplier() - before));
    }
    return edges;
  }

  /** Returns the multiplications in one step of the transform. */
  double work() {
    return cells.stream()
        .mapToDouble(cell -> WORK_PER_CELL + models.get(cell.userClass).arm().mostOutcomes())
        .sum();
  }
}
