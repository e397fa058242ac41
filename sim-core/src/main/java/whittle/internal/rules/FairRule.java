package whittle.internal.rules;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import whittle.internal.arm.ClassModel;
import whittle.internal.theory.Ratio;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.spi.Context;
import whittle.spi.ScorePolicy;

/**
 * The paper's Θ: the Whittle index times each user's own cost so far.
 *
 * <p>Dividing by the number of slots changes no order, so it is left out.
 */
final class FairRule implements ScoreRule {
  private final RankRule index = new WhittleRule(1);

  @Override
  public String name() {
    return "fair";
  }

  @Override
  public int bytesPerUser() {
    return Double.BYTES;
  }

  @Override
  public void check(Scenario scenario) {
    Priorities.requireQueues(scenario, this);
    index.priorities(scenario);
  }

  @Override
  public Optional<RankRule> resembles() {
    return Optional.of(index);
  }

  @Override
  public ScorePolicy start(Context context) {
    Scenario scenario = context.population().scenario();
    List<ClassModel> models = ClassModel.of(scenario);
    List<List<Ratio>> indices = index.priorities(scenario);
    double[][] lengths = new double[indices.size()][];
    double[][] weighted = new double[indices.size()][];
    for (int k = 0; k < lengths.length; k++) {
      Ratio weight = Ratio.of(scenario.classes().get(k).weight());
      ClassModel model = models.get(k);
      lengths[k] = model.byState(model.arm()::level);
      weighted[k] =
          indices.get(k).stream()
              .flatMapToDouble(each -> Arrays.stream(each.times(weight).terms()))
              .toArray();
    }
    Population population = context.population();
    return new RunningTotals(
        ClassRanges.byRange(population, lengths),
        ClassRanges.byRange(population, weighted),
        ClassRanges.of(population));
  }
}
