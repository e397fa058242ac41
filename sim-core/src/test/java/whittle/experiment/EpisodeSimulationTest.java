package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.assertAgrees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Fading;
import whittle.model.InitialState;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.StandardArms;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.spi.Context;
import whittle.stats.Estimate;

class EpisodeSimulationTest {
  private static final Policy PRIORITY = Policy.named("lp-priority");
  private static final Episode DRAINING = Episode.of(12, 0.9).from(InitialState.state(12));

  private static Simulation.Builder options(Policy policy, int episodes) {
    return Simulation.builder().policy(policy).replications(episodes);
  }

  private static void assertNear(Estimate found, double exact) {
    assertThat(found.mean()).isCloseTo(exact, within(4 * found.stderr() + 1e-8));
  }

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theCostIsTheExactOneAndTheMeanRegretIsThatLessTheBound(int seed) {
    RandomEpisode problem = RandomEpisode.of(seed);
    Policy policy = Policy.named(List.of("random", "lp-priority", "lp-update").get(seed / 2 % 3));
    EngineType engine = seed % 2 == 0 ? EngineType.USERS : EngineType.COUNTS;
    EpisodeResult run =
        problem
            .episode()
            .simulate(problem.population(), options(policy, 1_000).engine(engine).build());
    double exact = problem.episode().exactCost(problem.population(), policy, Ties.RANDOM);
    double gap = exact - run.bound().bound();
    assertNear(run.cost(), exact);
    run.gap()
        .ifPresentOrElse(found -> assertNear(found, gap), () -> assertThat(gap).isLessThan(0.02));
  }

  @ParameterizedTest
  @CsvSource({
    "round-robin, false",
    "oldest-first, true",
    "fair, true",
    "whittle, true",
    "lp-priority, true"
  })
  void queuesKeepTheRegretIdentity(String policy, boolean atMost) {
    Scenario scenario =
        Scenario.builder()
            .buffer(15)
            .weights(1, 3)
            .alpha(0.7)
            .fading(Fading.onOff(0.2, 0.5))
            .atMost(atMost)
            .build();
    EpisodeResult run =
        DRAINING.simulate(scenario.population(20), options(Policy.named(policy), 1_000).build());
    Estimate gap = run.gap().orElseThrow();
    assertAgrees(run.cost(), run.bound().bound() + gap.mean(), gap.stderr());
    assertThat(gap.low()).isPositive();
  }

  @Test
  void slotsClassesAndTheFinalCostAddUpToTheTotal() {
    RandomEpisode problem = RandomEpisode.of(2);
    Episode episode = Episode.of(4, 0.5).from(problem.episode().start());
    EpisodeResult run = episode.simulate(problem.population(), options(Policy.RANDOM, 300).build());
    double bySlot = Math.pow(0.5, 4) * run.finalCost().mean();
    for (int slot = 0; slot < 4; slot++) {
      bySlot += Math.pow(0.5, slot) * run.trajectory().get(slot).mean();
    }
    assertThat(run.finalCost().mean()).isNotZero();
    assertThat(bySlot).isCloseTo(run.cost().mean(), within(1e-12));
    assertThat((run.classCosts().get(0).mean() + run.classCosts().get(1).mean()) / 2)
        .isCloseTo(run.cost().mean(), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lp-update", "oldest-first"})
  void theThreadsChangeNoNumber(String policy) {
    Population population = Scenario.builder().rates(3).buffer(12).build().population(30);
    IntFunction<List<Object>> numbers =
        threads -> {
          EpisodeResult run =
              DRAINING.simulate(
                  population, options(Policy.named(policy), 270).threads(threads).build());
          return List.of(run.cost(), run.gap(), run.trajectory(), run.classCosts());
        };
    assertThat(numbers.apply(3)).isEqualTo(numbers.apply(1));
  }

  @Test
  void aLongHorizonsLaterSlotsCostWhatTheLongRunDoes() {
    Population population = REFERENCE.population(20);
    Estimate longRun = Simulation.builder().build().run(population).cost();
    EpisodeResult run =
        Episode.of(100).simulate(population, options(Policy.WHITTLE, 2_000).build());
    assertAgrees(run.trajectory().get(99), longRun.mean(), longRun.stderr());
  }

  @Test
  void anOwnPolicyMayFollowThePlanSlotBySlot() {
    Set<Long> slots = ConcurrentHashMap.newKeySet();
    Policy own =
        Policy.ofMemoryless(
            "own",
            context ->
                (slot, channels, counts, served) -> {
                  assertThat(context.horizon()).hasValue(10);
                  slots.add(slot);
                  double[] advantages = context.advantages(slot)[0];
                  long left = channels;
                  // Odd slots go against the plan, so a slot that is off by one shows.
                  double sign = slot % 2 == 0 ? -1 : 1;
                  for (int state :
                      IntStream.range(0, 3)
                          .boxed()
                          .sorted(Comparator.comparingDouble(i -> sign * advantages[i]))
                          .toList()) {
                    served[0][state] = Math.min(left, counts[0][state]);
                    left -= served[0][state];
                  }
                });
    Population population = TestArms.scenario(StandardArms.bernoulli(2), 0.4).population(10);
    Episode episode = Episode.of(10).from(InitialState.mix(5, 3, 2));
    double exact = episode.exactCost(population, own, Ties.RANDOM);
    assertNear(episode.simulate(population, options(own, 500).build()).cost(), exact);
    assertThat(slots).containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L);
  }

  @Test
  void aContextShowsThePlan() {
    List<Context> seen = new ArrayList<>();
    Policy spy =
        Policy.ofScores(
            "spy",
            context -> {
              seen.add(context);
              return (slot, states, served, scores) -> {};
            });
    EpisodeResult run = DRAINING.simulate(REFERENCE.population(10), options(spy, 1).build());
    Context context = seen.get(0);
    double served = 0;
    for (int k = 0; k < 2; k++) {
      for (int state = 0; state <= 50; state++) {
        served += context.distribution(5)[k][state] * context.serviceChances(5)[k][state] / 2;
      }
    }
    assertThat(served).isCloseTo(0.5, within(1e-8));
    assertThat(context.discount()).isEqualTo(0.9);
    assertThat(context.price(3)).isEqualTo(run.bound().prices()[3]);
    assertThat(context.price()).isEqualTo(Analysis.relaxed(REFERENCE, Ties.RANDOM).multiplier());
    assertThatThrownBy(() -> context.price(12)).isInstanceOf(InputException.class);
  }

  @Test
  void aDegenerateProblemsGapFallsLikeASquareRoot() {
    EpisodeConvergence runs =
        Episode.of(2)
            .from(InitialState.mix(1, 1))
            .converge(
                EpisodeBoundTest.DEGENERATE,
                options(PRIORITY, 10_000).build(),
                1_000_000,
                100_000_000);
    assertThat(runs.verdict()).isEqualTo(ConvergenceResult.Verdict.CONVERGES);
    assertThat(runs.law().kind()).isEqualTo(GapLaw.Kind.SQUARE_ROOT);
    assertAgrees(runs.law().constant().orElseThrow(), 0.160, 0.0003);
  }

  @Test
  void aFloorIsTheFluidLimitsGapAndATinyGapHasNoLaw() {
    EpisodeFluid path = DRAINING.fluid(REFERENCE, Policy.MAX_WEIGHT, Ties.RANDOM);
    GapLaw law =
        DRAINING.converge(REFERENCE, options(Policy.MAX_WEIGHT, 20).build(), 1_000_000).law();
    assertThat(law.floor()).hasValue(path.cost() - path.bound().bound());

    Scenario scenario = TestArms.scenario(StandardArms.twoState(0.1, 0.7, 0.6, 0.9), 0.2);
    EpisodeConvergence tiny =
        Episode.of(5).converge(scenario, options(PRIORITY, 200).build(), 1_000, 100_000);
    assertThat(tiny.rows().get(1).simulation().gap()).isEmpty();
    assertThat(tiny.law().kind()).isEqualTo(GapLaw.Kind.UNKNOWN);
  }

  /** In the limit lp-priority follows the plan, but here any error grows from slot to slot. */
  @Test
  void anUnstableFluidPathIsNoFloorAndNoFailureToConverge() {
    Scenario scenario = TestArms.scenario(Fixtures.arm("three-states"), 0.4);
    assertThat(Episode.of(200).fluid(scenario, PRIORITY, Ties.RANDOM).warnings())
        .singleElement()
        .asString()
        .contains("unstable");
    assertThat(DRAINING.fluid(REFERENCE, PRIORITY, Ties.RANDOM).warnings()).isEmpty();
    EpisodeConvergence runs =
        Episode.of(200).converge(scenario, options(PRIORITY, 20).build(), 10_000, 1_000_000);
    assertThat(runs.law().kind()).isEqualTo(GapLaw.Kind.UNKNOWN);
    assertThat(runs.verdict()).isEqualTo(ConvergenceResult.Verdict.UNDECIDED);
  }

  @Test
  void differencesAreOfRegretsAndPaired() {
    Population population = REFERENCE.population(200);
    EpisodeResult first = DRAINING.simulate(population, options(PRIORITY, 300).build());
    EpisodeResult second = DRAINING.simulate(population, options(Policy.WHITTLE, 300).build());
    Estimate difference = second.costLess(first);
    assertThat(difference.stderr()).isLessThan(first.cost().stderr() / 2);
    assertAgrees(
        difference,
        second.cost().mean() - first.cost().mean(),
        Math.hypot(first.cost().stderr(), second.cost().stderr()),
        0.5);
    assertThat(first.costLess(first).stderr()).isZero();
  }

  @Test
  void aPrecisionGivesTheRunThatAskedForSoManyEpisodes() {
    Population population = REFERENCE.population(20);
    EpisodeResult run = DRAINING.simulate(population, options(PRIORITY, 1).precision(0.3).build());
    assertThat(run.metPrecision()).isTrue();
    assertThat(run.cost().halfWidth()).isLessThanOrEqualTo(0.3);
    assertThat(DRAINING.simulate(population, options(PRIORITY, run.replications()).build()).cost())
        .isEqualTo(run.cost());
    assertThat(
            DRAINING
                .simulate(population, options(PRIORITY, 10).precision(1e-6).build())
                .metPrecision())
        .isFalse();
  }

  @Test
  void aSimulationsOwnStartIsNotIgnored() {
    Simulation full = Simulation.builder().start(Start.FULL).build();
    assertThatThrownBy(() -> DRAINING.check(REFERENCE.population(10), full))
        .hasMessageContaining("Episode.from");
  }

  @Test
  @Tag("slow")
  void intervalsCoverTheExactCostAndGap() {
    Population population = TestArms.scenario(Fixtures.arm("three-states"), 0.4).population(20);
    Episode episode = Episode.of(6, 0.9).from(InitialState.mix(0, 1, 1));
    double exact = episode.exactCost(population, PRIORITY, Ties.RANDOM);
    int runs = 1_000;
    int[] covered = new int[2];
    for (int seed = 0; seed < runs; seed++) {
      EpisodeResult run = episode.simulate(population, options(PRIORITY, 100).seed(seed).build());
      Estimate gap = run.gap().orElseThrow();
      covered[0] += Math.abs(run.cost().mean() - exact) <= run.cost().halfWidth() ? 1 : 0;
      covered[1] += Math.abs(gap.mean() - (exact - run.bound().bound())) <= gap.halfWidth() ? 1 : 0;
    }
    double stderr = Math.sqrt(runs * 0.95 * 0.05);
    assertThat(Arrays.stream(covered))
        .allMatch(count -> Math.abs(count - 0.95 * runs) <= 4 * stderr);
  }
}
