package whittle.internal.selection;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.theory.Ratio;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.policy.Priority;

/** The priority that a library user supplies. */
public record UserPriority(Priority priority) implements Priorities {
  @Override
  public List<List<Ratio>> of(Scenario scenario) {
    return IntStream.range(0, scenario.classes().size())
        .mapToObj(k -> IntStream.rangeClosed(0, scenario.buffer()).mapToObj(q -> at(k, q)).toList())
        .toList();
  }

  private Ratio at(int userClass, int queue) {
    double value = priority.of(userClass, queue);
    if (!Double.isFinite(value)) {
      throw new InputException(
          "policy",
          "priority(" + userClass + ", " + queue + ") is " + value + "; it must be finite");
    }
    return Ratio.of(new BigDecimal(value));
  }
}
