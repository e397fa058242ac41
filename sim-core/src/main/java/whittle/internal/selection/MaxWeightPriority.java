package whittle.internal.selection;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import whittle.internal.theory.Ratio;
import whittle.model.Scenario;

/** Weight times queue length. */
public final class MaxWeightPriority implements Priorities {
  @Override
  public List<List<Ratio>> of(Scenario scenario) {
    return scenario.classes().stream()
        .map(
            userClass ->
                IntStream.rangeClosed(0, scenario.buffer())
                    .mapToObj(
                        queue -> Ratio.of(userClass.weight().multiply(BigDecimal.valueOf(queue))))
                    .toList())
        .toList();
  }
}
