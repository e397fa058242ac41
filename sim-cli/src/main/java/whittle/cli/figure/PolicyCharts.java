package whittle.cli.figure;

import java.util.List;
import java.util.Optional;
import whittle.cli.output.Measure;
import whittle.stats.Estimate;

/** Draws each policy's cost beside the bound, and its gap, at one size. */
public final class PolicyCharts implements Drawn {
  private final Measure measure;
  private final Chart costs;
  private final Chart gaps = new Chart("Gap, where resolved", Axis.POLICY, Axis.GAP).named("gap");

  public PolicyCharts(Measure measure, double bound) {
    this.measure = measure;
    costs =
        new Chart("Each policy's " + measure.label(), Axis.POLICY, Axis.perUser(measure))
            .named("cost");
    costs.reference("bound").add(0, measure.shown(bound));
  }

  public void add(String policy, Estimate cost, Optional<Estimate> gap) {
    costs.measured(policy).add(0, measure.shown(cost));
    gap.ifPresent(found -> gaps.measured(policy).add(0, found));
  }

  @Override
  public List<Chart> charts() {
    return List.of(costs, gaps);
  }
}
