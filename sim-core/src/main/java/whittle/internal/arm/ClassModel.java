package whittle.internal.arm;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import whittle.model.Scenario;

/**
 * One class in the form that computations use.
 *
 * @param weight multiplies the arm's costs
 * @param share the class's fraction of all users
 */
public record ClassModel(Dynamics arm, double weight, double share) {
  /** Returns the models of a scenario's classes. */
  public static List<ClassModel> of(Scenario scenario) {
    BigDecimal total = scenario.totalShare();
    return scenario.classes().stream()
        .map(
            each ->
                new ClassModel(
                    each.arm()
                        .<Dynamics>map(MatrixArm::of)
                        .orElseGet(() -> Queue.of(each, scenario.buffer())),
                    each.weight().doubleValue(),
                    each.share().divide(total, MathContext.DECIMAL128).doubleValue()))
        .toList();
  }

  public int states() {
    return arm.states();
  }

  /** Returns a value for each state. */
  public double[] byState(IntToDoubleFunction value) {
    double[] values = new double[states()];
    Arrays.setAll(values, value);
    return values;
  }
}
