package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.internal.selection.Discipline;
import whittle.internal.tail.Tail;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.stats.Estimate;

/**
 * How often a run misses the truth without a warning, where that is hardest. The rates are written
 * to target/calibration.txt, and docs/statistics.md quotes them.
 */
@Tag("slow")
class CalibrationTest {
  private static final int SEEDS = 100;

  /** A tenth of the seeds, and three standard errors of that. */
  private static final int MOST_SILENT_MISSES = 19;

  private static final List<String> RATES = new ArrayList<>();

  record Case(String name, Population population, Simulation.Builder run) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static Case of(
      String name, Scenario.Builder scenario, long users, String policy, long slots) {
    return new Case(
        name + ", " + policy + ", N = " + users + ", " + slots + " slots",
        scenario.build().population(users),
        Simulation.builder().policy(Policy.named(policy)).slots(slots).threads(1));
  }

  private static Scenario.Builder queues() {
    return Scenario.builder();
  }

  private static Scenario.Builder sticky(double leave) {
    double[][] rows = {{1 - leave, leave}, {leave, 1 - leave}};
    return queues().arms(Arm.ofCosts(rows, rows, new double[] {0, 2}, new double[] {0, 1}));
  }

  static Stream<Case> fewUsers() {
    return Stream.of(loadedOrRare(), stuckOrSticky(), slowOrBistable()).flatMap(cases -> cases);
  }

  private static Stream<Case> slowOrBistable() {
    Supplier<Scenario.Builder> one =
        () -> queues().rates(5).buffer(6).arrivals(ArrivalLaw.poisson(1.5));
    return Stream.of(
        replicated(
            of("frozen bursts", one.get().bursts(Bursts.onOff(1e-6, 3e-6)), 2, "random", 2_000)),
        of("frozen fading", one.get().fading(Fading.onOff(1e-6, 3e-6)), 2, "random", 5_000),
        replicated(
            of("very slow fading", one.get().fading(Fading.onOff(1e-4, 3e-4)), 2, "random", 2_000)),
        replicated(
            of("slow arm", queues().arms(Fixtures.arm("slow")).alpha(0.2), 10, "whittle", 2_000)),
        of(
            "two attractors",
            queues().arms(Fixtures.arm("second-attractor")).alpha(0.6),
            10,
            "whittle",
            5_000),
        of(
            "two floors",
            queues().arms(Fixtures.arm("two-floors")).alpha(0.6),
            10,
            "whittle",
            5_000));
  }

  private static Stream<Case> loadedOrRare() {
    return Stream.of(
        of("reference", queues(), 2, "whittle", 300),
        of("reference", queues(), 2, "whittle", 5_000),
        of("reference", queues(), 2, "random", 2_000),
        of(
            "critical",
            queues().rates(2).buffer(40).arrivals(ArrivalLaw.pmf(0.25, 0.5, 0.25)),
            2,
            "max-weight",
            2_000),
        of(
            "critical",
            queues().rates(2).buffer(40).arrivals(ArrivalLaw.pmf(0.25, 0.5, 0.25)),
            2,
            "max-weight",
            50_000),
        of(
            "critical",
            queues().rates(4).buffer(40).arrivals(ArrivalLaw.poisson(1.95)),
            2,
            "random",
            20_000),
        of(
            "overload",
            queues().rates(3).buffer(30).arrivals(ArrivalLaw.poisson(1.7)),
            2,
            "max-weight",
            2_000),
        of("tiny weight", queues().weights(1, 1e-6).buffer(30), 2, "whittle", 1_000),
        of(
            "huge weight on rare batches",
            queues()
                .weights(1, 1e4)
                .buffer(20)
                .arrivals(ArrivalLaw.uniform(), ArrivalLaw.batch(20, 1e-4)),
            2,
            "max-weight",
            10_000),
        of(
            "rare batches",
            queues().rates(5).buffer(20).arrivals(ArrivalLaw.batch(20, 1e-4)),
            2,
            "max-weight",
            10_000),
        of(
            "rare batches",
            queues().rates(5).buffer(20).arrivals(ArrivalLaw.batch(20, 1e-3)),
            2,
            "max-weight",
            10_000),
        of(
            "rare batches",
            queues().rates(5).buffer(20).arrivals(ArrivalLaw.batch(20, 1e-2)),
            2,
            "max-weight",
            3_000),
        of(
            "rare packets",
            queues().rates(3).buffer(5).arrivals(ArrivalLaw.poisson(1e-4)),
            4,
            "whittle",
            20_000));
  }

  private static Stream<Case> stuckOrSticky() {
    double[][] fork = {{0, 0.5, 0.5}, {0, 1, 0}, {0, 0, 1}};
    Case shortest =
        of("stuck by shortest ties", queues().rates(3, 4).buffer(6), 4, "random", 5_000);
    shortest.run.ties(Ties.SHORTEST);
    return Stream.of(
        of(
            "constant arrivals",
            queues().rates(2).buffer(4).arrivals(ArrivalLaw.pmf(0, 1)),
            2,
            "max-weight",
            1_000),
        of(
            "constant arrivals",
            queues().rates(2, 3).buffer(12).arrivals(ArrivalLaw.pmf(0, 1)),
            2,
            "random",
            2_000),
        of(
            "ratchet",
            queues()
                .rates(2, 5)
                .buffer(8)
                .alpha(0.75)
                .arrivals(ArrivalLaw.pmf(0, 0, 1), ArrivalLaw.uniform()),
            4,
            "max-weight",
            2_000),
        shortest,
        of(
            "slow fading",
            queues().rates(4).buffer(8).fading(Fading.onOff(0.002, 0.006)),
            2,
            "queue-rate",
            10_000),
        of(
            "long bursts",
            queues().rates(4).buffer(8).bursts(Bursts.onOff(0.01, 0.002)),
            2,
            "myopic",
            20_000),
        of("sticky arm", sticky(1e-2), 4, "myopic", 2_000),
        of("sticky arm", sticky(1e-3), 4, "myopic", 20_000),
        of("frozen arm", sticky(1e-6), 4, "myopic", 5_000),
        of(
            "forking arm",
            queues().arms(Arm.ofCosts(fork, fork, new double[] {0, 1, 3}, new double[] {0, 1, 2})),
            6,
            "myopic",
            1_000),
        of("conveyor", queues().arms(Fixtures.arm("conveyor")), 2, "random", 20_000));
  }

  private static Case replicated(Case one) {
    return new Case(one.name + " x 4", one.population, one.run.replications(4));
  }

  static Stream<Case> manyUsers() {
    return Stream.of(
        replicated(
            of(
                "long transient",
                queues().rates(2).buffer(24).alpha(0.24),
                10_000_000,
                "random",
                400)),
        replicated(of("near-critical", queues().buffer(100).alpha(0.426), 1_000, "whittle", 400)),
        replicated(
            of("critical", queues().rates(2).buffer(30).alpha(0.25), 1_000, "max-weight", 400)),
        of("near-critical", queues().buffer(500).alpha(0.4251), 10_000, "whittle", 10_000),
        of("near-critical", queues().buffer(100).alpha(0.43), 100, "max-weight", 5_000),
        of("near-critical", queues().buffer(200).alpha(0.44), 1_000, "random", 2_000),
        of("breakpoint", queues().alpha(0.43), 1_000, "whittle", 1_000),
        of("overload", queues().alpha(0.4), 100, "whittle", 2_000),
        of("overload", queues().buffer(300).alpha(0.4), 1_000, "max-weight", 2_000),
        of("long transient", queues().rates(2).buffer(24).alpha(0.24), 100_000_000, "random", 400),
        of(
            "tiny weight, long buffer",
            queues().weights(1, 1e-6).buffer(300).alpha(0.62),
            1_000,
            "whittle",
            1_000),
        of(
            "two attractors",
            queues().arms(Fixtures.arm("second-attractor")).alpha(0.6),
            200,
            "whittle",
            5_000),
        of(
            "two floors",
            queues().arms(Fixtures.arm("two-floors")).alpha(0.6),
            1_000_000,
            "whittle",
            1_000),
        of("history", queues(), 100, "fair", 1_000),
        of(
            "history",
            queues().buffer(20).fading(Fading.onOff(0.1, 0.3)),
            40,
            "proportional-fair",
            2_000));
  }

  @ParameterizedTest
  @MethodSource("fewUsers")
  void againstTheExactSolver(Case each) {
    Simulation run = each.run.build();
    calibrate(each, Analysis.exactCost(each.population, run.policy(), run.ties()), 1e-9);
  }

  @ParameterizedTest
  @MethodSource("manyUsers")
  void againstAVeryLongRun(Case each) {
    long slots = each.run.build().slots().orElseThrow();
    Estimate truth =
        each.run.build().toBuilder()
            .seed(-1)
            .threads(2)
            .replications(10)
            .warmup(5 * slots + 10_000)
            .slots(20 * slots)
            .build()
            .run(each.population)
            .cost();
    calibrate(each, truth.mean(), 0);
  }

  private static void calibrate(Case each, double truth, double rounding) {
    Simulation run = each.run.build();
    List<SimulationResult> settled =
        IntStream.rangeClosed(1, SEEDS)
            .parallel()
            .mapToObj(seed -> run.toBuilder().seed(seed).build().run(each.population))
            .filter(SimulationResult::settled)
            .toList();
    long misses =
        settled.stream()
            .filter(
                result ->
                    !(Math.abs(result.cost().mean() - truth)
                        <= result.cost().halfWidth() + rounding))
            .count();
    RATES.add(each + ": " + settled.size() + " settled, " + misses + " silent misses");
    assertThat(misses).isLessThanOrEqualTo(MOST_SILENT_MISSES);
  }

  /** Warning always would pass the tests above. */
  @ParameterizedTest
  @CsvSource({
    "whittle, 10, 10000",
    "whittle, 1000, 500",
    "whittle, 100000000, 1000",
    "max-weight, 100, 5000",
    "fair, 100, 2000",
    "random, 100, 50000"
  })
  void ordinaryRunsAreSeldomDoubted(String policy, long users, long slots) {
    Case each =
        of("ordinary", queues().alpha(policy.equals("random") ? 0.8 : 0.5), users, policy, slots);
    Simulation run = each.run.build();
    long doubted =
        IntStream.rangeClosed(1, SEEDS)
            .parallel()
            .filter(seed -> !run.toBuilder().seed(seed).build().run(each.population).settled())
            .count();
    RATES.add(each + ": " + doubted + " doubted");
    assertThat(doubted).isLessThanOrEqualTo(5);
  }

  /** Under random service each user is on its own, so two users give the truth for any number. */
  @ParameterizedTest
  @ValueSource(longs = {10, 1_002})
  void manyUsersOfAFrozenSource(long users) {
    Scenario.Builder frozen =
        queues()
            .rates(5)
            .buffer(6)
            .arrivals(ArrivalLaw.poisson(1.5))
            .bursts(Bursts.onOff(1e-6, 3e-6));
    calibrate(
        replicated(of("frozen bursts", frozen, users, "random", 1_000)),
        Analysis.exactCost(frozen.build().population(2), Policy.RANDOM, Ties.RANDOM),
        1e-9);
  }

  /** Where the exponent times N is small, against the exact gap of random arms. */
  @Test
  void predictionsForFewUsersAreRough() {
    Random random = new Random(1);
    List<Double> factors = new ArrayList<>();
    for (int trial = 0; trial < 400; trial++) {
      Population population =
          TestArms.scenario(TestArms.dense(random, 3, 1 + trial % 8), 0.5).population(10);
      Policy policy = Policy.named("lp-priority");
      OptionalDouble predicted = Analysis.predictedGap(population, policy, Ties.RANDOM);
      if (predicted.isPresent()
          && 10
                  * new Tail(population.scenario(), Discipline.of(policy, Ties.RANDOM))
                      .exponent()
                      .orElseThrow()
              < 1) {
        double exact =
            Analysis.exactCost(population, policy, Ties.RANDOM)
                - Analysis.bound(population.scenario());
        factors.add(Math.pow(10, Math.abs(predicted.getAsDouble() - Math.log10(exact))));
      }
    }
    Collections.sort(factors);
    RATES.add(
        factors.size()
            + " predictions below cN = 1: median factor "
            + factors.get(factors.size() / 2)
            + ", "
            + factors.stream().filter(factor -> factor > 2).count()
            + " off by over 2, worst "
            + factors.get(factors.size() - 1));
    assertThat(factors).hasSizeGreaterThan(100).allMatch(factor -> factor < 100);
  }

  /** Around these sizes, a run of 100,000 slots only just resolves its gap. */
  @Test
  void resolvedGapsAreNotTheLuckyOnes() {
    List<Double> excesses = new ArrayList<>();
    for (long users : new long[] {20_000, 23_000, 26_000}) {
      double truth =
          Math.pow(
              10,
              Simulation.builder()
                  .build()
                  .gap(Fixtures.REFERENCE, users)
                  .rows()
                  .get(0)
                  .log10()
                  .orElseThrow()
                  .mean());
      List<Estimate> gaps =
          IntStream.rangeClosed(1, SEEDS)
              .parallel()
              .mapToObj(
                  seed ->
                      Simulation.builder()
                          .seed(seed)
                          .threads(1)
                          .slots(100_000)
                          .build()
                          .run(Fixtures.REFERENCE.population(users))
                          .gap())
              .flatMap(Optional::stream)
              .toList();
      gaps.forEach(gap -> excesses.add((gap.mean() - truth) / gap.halfWidth()));
      RATES.add(
          "gap at N = "
              + users
              + ": "
              + gaps.size()
              + " resolved, "
              + gaps.stream().filter(gap -> Math.abs(gap.mean() - truth) > gap.halfWidth()).count()
              + " miss, mean over truth "
              + gaps.stream().mapToDouble(gap -> gap.mean() / truth).average().orElse(Double.NaN));
    }
    assertThat(excesses).hasSizeGreaterThan(SEEDS / 2);
    assertThat(excesses.stream().mapToDouble(excess -> excess).average().orElseThrow())
        .isBetween(-0.25, 0.25);
  }

  @AfterAll
  static void writeRates() throws IOException {
    Files.write(Path.of("target/calibration.txt"), RATES);
  }
}
