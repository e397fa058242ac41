package whittle.internal.tail;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.assertAgrees;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import whittle.Fixtures;
import whittle.experiment.Analysis;
import whittle.experiment.Simulation;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.internal.series.Logarithms;
import whittle.internal.tail.TiltedPaths.Side;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/** The transform and tilted sampling, against the reference, direct runs and the exact solver. */
class TailTest {
  private static Tail tail(Population population) {
    return new Tail(population.scenario(), Discipline.of(Policy.WHITTLE, Ties.RANDOM));
  }

  private static Estimate sample(
      Population population, List<Side> sides, int paths, long seed, int threads) {
    return TiltedPaths.measure(
            Setup.of(population, Discipline.of(Policy.WHITTLE, Ties.RANDOM), Start.FIXED_POINT),
            sides,
            paths,
            seed,
            threads)
        .log10()
        .orElseThrow();
  }

  private static Estimate sample(Population population, double strength, int paths) {
    return sample(population, tail(population).sides(population.users(), strength), paths, 1, 2);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/tail.csv", numLinesToSkip = 1)
  void matchesTheReference(
      String flags, long users, double exponent, double predicted, Double sampled, Double stderr) {
    Population population = Fixtures.scenario(flags).population(users);
    Tail tail = tail(population);
    assertThat(tail.exponent().orElseThrow()).isCloseTo(exponent, within(1e-6 * exponent));
    assertThat(tail.log10Predicted(users).orElseThrow()).isCloseTo(predicted, within(0.002));
    if (sampled != null) {
      assertAgrees(sample(population, 1, 5_000), sampled, stderr, 0.12);
    }
  }

  @Test
  void twentyThousandPathsGiveAMillionUsersGapToThreePerCent() {
    assertThat(
            sample(Fixtures.REFERENCE.population(1_000_000), 1, 20_000).stderr() * Logarithms.LN_10)
        .isLessThan(0.03);
  }

  @Test
  void aTrillionUsersFollowTheAsymptoticLaw() {
    Tail tail = tail(Fixtures.REFERENCE.population(10));
    double fall = tail.exponent().orElseThrow() * (1e12 - 1e9) / Logarithms.LN_10 + 1.5 * 3;
    assertThat(tail.log10Predicted(1_000_000_000_000L).orElseThrow())
        .isCloseTo(tail.log10Predicted(1_000_000_000).orElseThrow() - fall, within(1e-3));
  }

  @Test
  void samplingAgreesWithADirectRunOfAnArm() {
    Population population =
        Scenario.builder().arms(Fixtures.arm("three-states")).alpha(0.8).build().population(100);
    Estimate direct =
        Logarithms.of(
            Simulation.builder().slots(400_000).build().run(population).gap().orElseThrow(), 0);
    assertAgrees(sample(population, 1, 20_000), direct.mean(), direct.stderr(), 0.06);
  }

  @ParameterizedTest
  @CsvSource({"2, 4, 8, 4, 2", "20, 30, 10, 4, 2", "3, 5, 10, 3, 2"})
  void samplingAgreesWithTheExactSolver(
      int first, int second, int buffer, long users, long channels) {
    Population population =
        Scenario.builder().rates(first, second).buffer(buffer).build().population(users, channels);
    double gap =
        Analysis.exactCost(population, Policy.WHITTLE, Ties.RANDOM)
            - Analysis.bound(population.scenario());
    assertAgrees(sample(population, 1, 60_000), Math.log10(gap), 0, 0.04);
  }

  @Test
  void weakerTiltsAreOnlyNoisierButAWrongWeightIsWrong() {
    Population population = Fixtures.REFERENCE.population(20_000);
    Estimate full = sample(population, 1, 10_000);
    Estimate halved = sample(population, 0.5, 10_000);
    assertAgrees(halved, full.mean(), full.stderr(), 0.08);
    assertThat(halved.stderr()).isGreaterThan(full.stderr());
    List<Side> wrong =
        tail(population).sides(20_000, 1).stream()
            .map(
                side ->
                    new Side(
                        side.side(),
                        side.tilts().stream()
                            .<Tilt>map(
                                tilt ->
                                    new Tilt(tilt) {
                                      @Override
                                      double dot(Occupancy users) {
                                        return 0.97 * super.dot(users);
                                      }
                                    })
                            .toList(),
                        side.logScale()))
            .toList();
    Estimate spoilt = sample(population, wrong, 10_000, 1, 2);
    assertThat(Math.abs(spoilt.mean() - full.mean()))
        .isGreaterThan(4 * Math.hypot(spoilt.stderr(), full.stderr()));
  }

  @Test
  void threadsChangeNothing() {
    Population population = Fixtures.REFERENCE.population(100_000);
    List<Side> sides = tail(population).sides(100_000, 1);
    assertThat(sample(population, sides, 333, 1, 3))
        .isEqualTo(sample(population, sides, 333, 1, 1));
  }

  @Test
  @Tag("slow")
  void about95PercentOfIntervalsCoverThePrediction() {
    Population population = Fixtures.REFERENCE.population(100_000);
    Tail tail = tail(population);
    double predicted = tail.log10Predicted(100_000).orElseThrow();
    List<Side> sides = tail.sides(100_000, 1);
    int seeds = 300;
    double covered =
        IntStream.range(0, seeds)
            .mapToObj(seed -> sample(population, sides, 2_000, seed, 2))
            .filter(gap -> gap.low() <= predicted && predicted <= gap.high())
            .count();
    assertThat(covered / seeds).isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 / seeds)));
  }
}
