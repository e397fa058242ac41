package whittle.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.experiment.Analysis;
import whittle.experiment.Simulation;
import whittle.internal.engine.Setup;
import whittle.internal.series.BatchMeans;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** A baseline that got the wrong cost would not be doing the same work. */
class BaselinesTest {
  @ParameterizedTest
  @CsvSource({
    "reference, whittle",
    "reference, fair",
    "small-buffer, whittle",
    "two-byte, whittle",
    "16-class, whittle",
    "fading, whittle",
    "fading, proportional-fair",
    "ten-state, whittle"
  })
  void hasTheEnginesCost(String scenario, String policy) {
    var setup = Workload.setup(scenario, 320, policy);
    Estimate plain = measure(setup);
    Estimate engine =
        Simulation.builder()
            .policy(Policy.named(policy))
            .warmup(2_000)
            .slots(20_000)
            .build()
            .run(setup.population())
            .cost();
    double tolerance = 4 * Math.hypot(plain.stderr(), engine.stderr());
    assertThat(tolerance).isLessThan(0.01 * engine.mean());
    assertThat(plain.mean()).isCloseTo(engine.mean(), within(tolerance));
  }

  /** Ties go by index, so in overload the last users starve, and cost is between two tie rules'. */
  @Test
  void inOverloadItsCostIsBetweenThoseOfTheTieRules() {
    var setup = Workload.setup("overloaded", 320, "whittle");
    Estimate cost = measure(setup);
    assertThat(cost.mean())
        .isBetween(
            setup.optimum().bound(),
            Analysis.fluid(
                    setup.population().scenario(), Policy.WHITTLE, Ties.RANDOM, Start.EMPTY, 1)
                .cost());
  }

  private static Estimate measure(Setup setup) {
    DoubleSupplier slot = PlainSimulator.of(setup);
    DoubleStream.generate(slot).limit(2_000).forEach(cost -> {});
    BatchMeans costs = new BatchMeans();
    DoubleStream.generate(slot)
        .limit(20_000)
        .forEach(cost -> costs.add(cost / (double) setup.population().users()));
    return costs.estimate();
  }
}
