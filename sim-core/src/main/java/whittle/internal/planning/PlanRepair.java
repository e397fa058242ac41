package whittle.internal.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Makes a plan that misses the channels keep to them, slot after slot, by changing the service of
 * the states that care least. Its cost is then an upper limit for the best bound, and often proves
 * it.
 */
final class PlanRepair {
  private PlanRepair() {}

  private record Cell(ClassPlan plan, int state, double advantage) {}

  /** Takes a problem whose advantages are those at the unsoftened prices. */
  static void apply(SoftProblem problem, double alpha) {
    for (int slot = 0; slot < problem.slots; slot++) {
      List<Cell> cells = new ArrayList<>();
      double excess = -alpha;
      for (ClassPlan each : problem.classes) {
        for (int state : each.statesAt(slot)) {
          double advantage = each.advantage(slot, state);
          double[] chances = each.chances[slot];
          chances[state] = advantage == 0 ? chances[state] : advantage > 0 ? 1 : 0;
          if (each.masses[slot][state] > 0) {
            cells.add(new Cell(each, state, advantage));
            excess += each.masses[slot][state] * chances[state];
          }
        }
      }
      cells.sort(Comparator.comparingDouble(cell -> Math.abs(cell.advantage)));
      for (Cell cell : cells) {
        double mass = cell.plan.masses[slot][cell.state];
        double before = cell.plan.chances[slot][cell.state];
        double after = Math.max(0, Math.min(1, before - excess / mass));
        cell.plan.chances[slot][cell.state] = after;
        if (after > 0 && after < 1) {
          break;
        }
        excess += mass * (after - before);
      }
      for (ClassPlan each : problem.classes) {
        each.move(slot);
      }
    }
  }
}
