package whittle.experiment;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import whittle.model.Arm;
import whittle.model.Scenario;

/** An episode's bound by a general simplex solver, over the mass of each slot, cell and action. */
final class GeneralProgramme {
  private GeneralProgramme() {}

  /** Takes the fraction of all users in each class and state at slot 0. */
  static double bound(Scenario scenario, int slots, double discount, double[][] start) {
    List<Arm> arms = scenario.classes().stream().map(each -> each.arm().orElseThrow()).toList();
    int perSlot = 2 * arms.stream().mapToInt(Arm::states).sum();
    double[] costs = new double[slots * perSlot];
    List<LinearConstraint> rows = new ArrayList<>();
    for (int slot = 0; slot < slots; slot++) {
      double[] served = new double[costs.length];
      int first = slot * perSlot;
      for (int k = 0; k < arms.size(); k++) {
        Arm arm = arms.get(k);
        for (int state = 0; state < arm.states(); state++) {
          double[] balance = new double[costs.length];
          served[first + 2 * state + 1] = 1;
          for (int action = 0; action < 2; action++) {
            double cost = arm.cost(state, action == 1);
            for (int other = 0; other < arm.states(); other++) {
              if (slot > 0) {
                balance[first - perSlot + 2 * other + action] =
                    -arm.transitions(other, action == 1)[state];
              }
              if (slot == slots - 1) {
                cost +=
                    discount * arm.transitions(state, action == 1)[other] * arm.finalCost(other);
              }
            }
            balance[first + 2 * state + action] = 1;
            costs[first + 2 * state + action] = Math.pow(discount, slot) * cost;
          }
          rows.add(new LinearConstraint(balance, Relationship.EQ, slot == 0 ? start[k][state] : 0));
        }
        first += 2 * arm.states();
      }
      rows.add(
          new LinearConstraint(
              served, scenario.atMost() ? Relationship.LEQ : Relationship.EQ, scenario.alpha()));
    }
    return new SimplexSolver(1e-9, 10, 1e-10)
        .optimize(
            new MaxIter(100_000),
            new LinearObjectiveFunction(costs, 0),
            new LinearConstraintSet(rows),
            new NonNegativeConstraint(true),
            PivotSelectionRule.BLAND)
        .getValue();
  }
}
