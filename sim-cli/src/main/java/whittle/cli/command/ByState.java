package whittle.cli.command;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.model.QueueState;
import whittle.model.Scenario;

/**
 * Draws a number for each state, with a curve for each class and, for a link, each of its phases.
 */
final class ByState {
  private static final int MOST_CLASSES = 8;
  private static final int MOST_CURVES = 12;

  private ByState() {}

  /** Returns no chart where the curves would be too many to tell apart. */
  static List<Chart> chart(
      String name, String label, Scenario scenario, IntFunction<double[]> byClass) {
    int classes = scenario.classes().size();
    if (classes > MOST_CLASSES) {
      return List.of();
    }
    Chart chart =
        new Chart(
                label,
                Axis.linear(scenario.hasQueues() ? "queue length" : "state"),
                Axis.linear(label))
            .named(name);
    Set<String> curves = new HashSet<>();
    for (int k = 0; k < classes; k++) {
      String family = "class " + (k + 1);
      double[] values = byClass.apply(k);
      List<QueueState> states = scenario.hasLinks() ? scenario.queueStates(k) : List.of();
      for (int state = 0; state < values.length; state++) {
        String curve = states.isEmpty() ? family : family + phase(states.get(state));
        curves.add(curve);
        chart
            .curve(curve, family)
            .add(states.isEmpty() ? state : states.get(state).queue(), values[state]);
      }
    }
    return curves.size() > MOST_CURVES ? List.of() : List.of(chart);
  }

  private static String phase(QueueState state) {
    return ", rate " + state.rate() + (state.on() ? "" : ", off");
  }
}
