package whittle.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.experiment.Simulation;
import whittle.internal.series.BatchMeans;
import whittle.model.Population;
import whittle.stats.Estimate;

class RosterBaselinesTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePlainLoopHasTheEnginesCost(boolean queues) throws IOException {
    Population population =
        queues ? Rosters.ofQueues(20) : Rosters.ofTwoState(Rosters.twoState(20));
    assertHasTheCostOf(population, PlainRoster.of(population)::getAsDouble, 100_000);
  }

  /** scripts/check-python runs this, with a Python that has the packages. */
  @Test
  @EnabledIfEnvironmentVariable(named = Python.VARIABLE, matches = ".+")
  void pythonHasTheSameCostAndIndices() throws IOException {
    double[][] chances = Rosters.twoState(300);
    Population population = Rosters.ofTwoState(chances);
    try (NumpyRoster numpy = new NumpyRoster(chances, population)) {
      assertHasTheCostOf(population, numpy::slot, 5_000);
      assertThat(numpy.indices()).isLessThan(1e-7);
    }
  }

  private static void assertHasTheCostOf(
      Population population, RosterBenchmark.Slot slot, int slots) throws IOException {
    BatchMeans costs = new BatchMeans();
    for (int i = -200; i < slots; i++) {
      double cost = slot.run() / (double) population.users();
      if (i >= 0) {
        costs.add(cost);
      }
    }
    Estimate engine = Simulation.builder().build().run(population).cost();
    double tolerance = 4 * Math.hypot(costs.estimate().stderr(), engine.stderr());
    assertThat(tolerance).isLessThan(0.03 * Math.abs(engine.mean()));
    assertThat(costs.estimate().mean()).isCloseTo(engine.mean(), within(tolerance));
  }
}
