package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.Fixtures;
import whittle.experiment.SimulationResult.Intervals;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.model.UserClass;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/**
 * How often each class's intervals, and that of a difference, hold the truth. The rates are written
 * to target/coverage.txt, and docs/statistics.md quotes them.
 */
class CoverageTest {
  private static final int SEEDS = 400;

  /** Five per cent of the seeds, and four standard errors of that. */
  private static final int MOST_MISSES = 37;

  private static final List<String> RATES = Collections.synchronizedList(new ArrayList<>());

  /** With a channel for everyone, each queue is one Markov chain, whose law the bound gives. */
  private static Intervals truth(Scenario scenario) {
    UserClass queue = scenario.classes().get(0);
    double[] law = Analysis.relaxed(scenario, Ties.RANDOM).classes().get(0).distribution();
    double waiting = 0;
    double sent = 0;
    double dropped = 0;
    double[] arrivals = queue.arrivals().probabilities(queue.rate());
    for (int length = 0; length < law.length; length++) {
      waiting += length * law[length];
      sent += Math.min(length, queue.rate()) * law[length];
      for (int count = 0; count < arrivals.length; count++) {
        dropped +=
            law[length]
                * arrivals[count]
                * Math.max(0, Math.max(0, length - queue.rate()) + count - scenario.buffer());
      }
    }
    return new Intervals(
        Estimate.without(waiting),
        Estimate.without(waiting),
        Estimate.without(waiting / sent),
        Estimate.without(dropped / (dropped + sent)));
  }

  private static Scenario alone(String arrivals, int rate, int buffer) {
    return Scenario.builder()
        .rates(rate)
        .buffer(buffer)
        .alpha(1)
        .arrivals(Fixtures.numericLaw(arrivals, rate))
        .build();
  }

  @Test
  void twoDropsInFourHundredMillionPacketsHaveAnIntervalThatHolds() {
    Scenario scenario = alone("poisson:2", 5, 15);
    assertThat(truth(scenario).dropRate().mean()).isCloseTo(2.3617e-9, within(1e-13));
    Estimate rate =
        Simulation.builder()
            .engine(EngineType.USERS)
            .build()
            .run(scenario.population(2_000))
            .classes()
            .get(0)
            .intervals()
            .dropRate();
    assertThat(rate.mean()).isCloseTo(5.27136e-9, within(1e-14));
    assertThat(2.3617e-9).isBetween(rate.low(), rate.high());
  }

  @Test
  void withNoDropThereIsNoUpperLimit() {
    Estimate rate =
        Simulation.builder()
            .slots(500)
            .build()
            .run(Fixtures.REFERENCE.population(1_000))
            .classes()
            .get(0)
            .intervals()
            .dropRate();
    assertThat(rate.low()).isZero();
    assertThat(rate.high()).isNaN();
  }

  /** From thousands of drops in a run down to less than one, singly and in bursts. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "poisson:2, 3, 6, 1",
    "poisson:2, 3, 6, 4",
    "poisson:2, 5, 8, 1",
    "poisson:2, 5, 9, 4",
    "geometric:3, 6, 35, 1",
    "geometric:3, 6, 42, 1",
    "poisson:0.5, 4, 9, 1",
    "poisson:2, 5, 10, 1",
    "poisson:2, 5, 11, 1",
    "poisson:2, 5, 11, 2",
    "poisson:2, 5, 12, 8",
    "geometric:3, 6, 50, 1",
    "geometric:3, 6, 60, 1",
    "geometric:3, 6, 60, 4",
    "batch:12:0.05, 3, 45, 1",
    "poisson:0.3, 4, 9, 1"
  })
  void eachClassFigure(String arrivals, int rate, int buffer, int replications) {
    Scenario scenario = alone(arrivals, rate, buffer);
    List<Intervals> runs =
        seeds()
            .mapToObj(
                seed ->
                    run(seed, replications)
                        .policy(Policy.MAX_WEIGHT)
                        .build()
                        .run(scenario.population(20)))
            .filter(SimulationResult::settled)
            .map(result -> result.classes().get(0).intervals())
            .toList();
    assertThat(runs).hasSizeGreaterThan(SEEDS * 9 / 10);
    String name = arrivals + ", buffer " + buffer + " x " + replications;
    Map.<String, Function<Intervals, Estimate>>of(
            "queue",
            Intervals::meanQueue,
            "delay",
            Intervals::meanDelay,
            "drops",
            Intervals::dropRate)
        .forEach(
            (figure, part) ->
                assertCovers(
                    figure + ", " + name,
                    runs.stream().map(part).toList(),
                    part.apply(truth(scenario)).mean()));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"max-weight, 1, 3000", "max-weight, 4, 3000", "random, 1, 3000", "myopic, 1, 4000"})
  void theDifferenceOfTwoPolicies(String name, int replications, int slots) {
    Population population = Scenario.builder().rates(3, 5).buffer(8).build().population(4);
    Policy other = Policy.named(name);
    double truth =
        Analysis.exactCost(population, other, Ties.RANDOM)
            - Analysis.exactCost(population, Policy.WHITTLE, Ties.RANDOM);
    assertCovers(
        "difference, " + name + " x " + replications,
        seeds()
            .mapToObj(
                seed ->
                    run(seed, replications)
                        .policy(other)
                        .slots(slots)
                        .build()
                        .run(population)
                        .costLess(run(seed, replications).build().run(population)))
            .toList(),
        truth);
  }

  @Test
  void sharedRandomNumbersNarrowTheDifference() {
    Population population = Fixtures.REFERENCE.population(200);
    Simulation.Builder run = Simulation.builder().engine(EngineType.USERS);
    SimulationResult first = run.build().run(population);
    SimulationResult second = run.policy(Policy.MAX_WEIGHT).build().run(population);
    Fixtures.assertAgrees(second.costLess(first), 0.237, 3e-4);
    assertThat(second.costLess(first).stderr()).isLessThan(first.cost().stderr());
  }

  private static IntStream seeds() {
    return IntStream.rangeClosed(1, SEEDS).parallel();
  }

  private static Simulation.Builder run(int seed, int replications) {
    return Simulation.builder()
        .engine(EngineType.USERS)
        .seed(seed)
        .threads(1)
        .slots(3_000)
        .replications(replications);
  }

  /** An interval that has no upper end misses only if it begins too high. */
  private static void assertCovers(String name, List<Estimate> estimates, double truth) {
    long misses =
        estimates.stream()
            .filter(each -> !(each.low() <= truth * (1 + 1e-9)) || each.high() < truth)
            .count();
    long bounded = estimates.stream().filter(Estimate::hasInterval).count();
    RATES.add(
        name
            + ": "
            + misses
            + " of "
            + estimates.size()
            + " miss, "
            + bounded
            + " have an upper end");
    assertThat(misses).as(name).isLessThanOrEqualTo(MOST_MISSES);
  }

  @AfterAll
  static void writeRates() throws IOException {
    Files.write(Path.of("target/coverage.txt"), RATES.stream().sorted().toList());
  }
}
