package whittle.cli.paper;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import whittle.cli.figure.Axis;
import whittle.cli.figure.Chart;
import whittle.cli.figure.Figure;
import whittle.cli.text.Texts;
import whittle.experiment.Analysis;
import whittle.internal.theory.Thresholds;
import whittle.model.Scenario;

/** Figure 2: each threshold's cost against the subsidy for idling, and the index. */
final class EnvelopeFigure {
  private static final int RATE = 5;
  private static final int BUFFER = 14;
  private static final double LARGEST_SUBSIDY = 32;

  private final Thresholds thresholds = new Thresholds(RATE, BUFFER);

  Section make() {
    Chart lines =
        new Chart(
            "Thresholds' costs: R = 5, L = 14",
            Axis.linear("subsidy for idling, W"),
            Axis.linear("a\u00b7m(n) \u2212 W\u00b7b(n)"));
    for (int n = -1; n <= BUFFER; n++) {
      String group =
          n < RATE
              ? "n < R"
              : n <= BUFFER - RATE
                  ? "R \u2264 n \u2264 L \u2212 R"
                  : n < BUFFER ? "L \u2212 R < n < L" : "n = L";
      lines.curve(group).add(0, cost(n, 0)).add(LARGEST_SUBSIDY, cost(n, LARGEST_SUBSIDY)).lift();
    }
    double[] index = Analysis.index(Scenario.builder().rates(RATE).buffer(BUFFER).build())[0];
    double error = 0;
    for (int queue = 0; queue <= BUFFER; queue++) {
      double corner = corner(queue);
      error = Math.max(error, Math.abs(corner - index[queue]));
      lines.reference("lower envelope").add(corner, cost(best(corner), corner));
      lines
          .measured("Whittle index")
          .add(index[queue], cost(best(index[queue]), index[queue]))
          .lift();
    }
    lines
        .reference("lower envelope")
        .add(LARGEST_SUBSIDY, cost(best(LARGEST_SUBSIDY), LARGEST_SUBSIDY));

    Chart indices =
        new Chart(
            "The index in the reference scenario",
            Axis.linear("queue length (constant up to L = 50)"),
            Axis.linear("Whittle index"));
    double[][] reference = Analysis.index(Lab.REFERENCE);
    for (int k = 0; k < reference.length; k++) {
      for (int queue = 0; queue <= BUFFER; queue++) {
        indices
            .measured("R = " + Lab.REFERENCE.classes().get(k).rate())
            .add(queue, reference[k][queue]);
      }
    }
    return new Section(
        new Figure("figure-2", "Figure 2: the lower envelope and the index", lines, indices),
        "One line for each threshold n, from its exact stationary law. The envelope's corners are"
            + " found by bisection, without the closed form.",
        List.of(
            Claim.of(
                "The closed-form index is where the lower envelope changes threshold.",
                error < 1e-9,
                "The largest difference over the 15 queue lengths is "
                    + Texts.number(error, 2)
                    + ".")));
  }

  private double cost(int threshold, double subsidy) {
    return thresholds.meanQueue(threshold).doubleValue()
        - subsidy * thresholds.idleFraction(threshold).doubleValue();
  }

  private int best(double subsidy) {
    return IntStream.rangeClosed(-1, BUFFER)
        .boxed()
        .min(Comparator.comparingDouble(n -> cost(n, subsidy)))
        .orElseThrow();
  }

  /** Returns the least subsidy at which the best threshold leaves this queue idle. */
  private double corner(int queue) {
    double low = 0;
    double high = LARGEST_SUBSIDY;
    while (high - low > 1e-12) {
      double middle = (low + high) / 2;
      if (best(middle) >= queue) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
