package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.Fading;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.StandardArms;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class EpisodeBoundTest {
  /** From Yan, Wang and Ying, arXiv:2410.15003. */
  static final Scenario DEGENERATE =
      TestArms.scenario(
          Arm.ofRewards(
              new double[][] {{0.9, 0.1}, {0.25, 0.75}},
              new double[][] {{0.2, 0.8}, {0.7, 0.3}},
              new double[2],
              new double[] {1, 0}),
          0.5);

  static IntStream seeds() {
    return IntStream.range(0, 120);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void isThatOfAGeneralSolver(int seed) {
    RandomEpisode problem = RandomEpisode.of(seed);
    Episode episode = problem.episode();
    EpisodeBound bound = episode.bound(problem.population());
    double expected =
        GeneralProgramme.bound(
            problem.scenario(), episode.horizon(), episode.discount(), problem.start());
    assertThat(bound.bound()).isCloseTo(expected, within(1e-7));
    assertThat(bound.planCost()).isCloseTo(expected, within(1e-6));
    assertThat(bound.warnings()).isEmpty();
    assertThat(Arrays.stream(bound.prices()))
        .allMatch(price -> price >= 0 || !problem.scenario().atMost());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void liesBelowTheOptimumWhichLiesBelowEveryPolicy(int seed) {
    RandomEpisode problem = RandomEpisode.of(seed);
    ExactSolver exact = new ExactSolver(problem.population(), problem.episode(), Ties.RANDOM);
    double optimum = exact.optimalCost();
    assertThat(problem.episode().bound(problem.population()).bound()).isLessThan(optimum + 1e-10);
    Stream.concat(
            Stream.of("lp-priority", "lp-update", "myopic", "random", "max-weight")
                .map(Policy::named),
            Stream.of(Policy.lpUpdate(2)))
        .forEach(
            policy ->
                assertThat(exact.cost(policy, Ties.RANDOM))
                    .as(policy.name())
                    .isGreaterThan(optimum - 1e-10));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void policiesThatPlanReachItInTheFluidLimit(int seed) {
    RandomEpisode problem = RandomEpisode.of(seed);
    for (Policy policy : List.of(Policy.named("lp-priority"), Policy.named("lp-update"))) {
      EpisodeFluid path = problem.episode().fluid(problem.scenario(), policy, Ties.RANDOM);
      assertThat(path.cost()).as(policy.name()).isCloseTo(path.bound().bound(), within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void scalesWithTheCosts(double scale) {
    for (int seed = 0; seed < 40; seed++) {
      RandomEpisode problem = RandomEpisode.of(seed);
      Population scaled =
          problem.with(
              arm ->
                  changed(arm, (state, served) -> scale * arm.cost(state, served))
                      .withFinalCosts(
                          IntStream.range(0, arm.states())
                              .mapToDouble(state -> scale * arm.finalCost(state))
                              .toArray()));
      EpisodeBound ours = problem.episode().bound(scaled);
      EpisodeBound plain = problem.episode().bound(problem.population());
      assertThat(ours.bound() / scale).isCloseTo(plain.bound(), within(1e-7));
      assertThat(ours.degenerateSlots()).isEqualTo(plain.degenerateSlots());
      assertThat(ours.warnings()).isEmpty();
    }
  }

  private static Arm changed(Arm arm, BiFunction<Integer, Boolean, Double> cost) {
    Function<Boolean, double[][]> matrix =
        served ->
            IntStream.range(0, arm.states())
                .mapToObj(state -> arm.transitions(state, served))
                .toArray(double[][]::new);
    Function<Boolean, double[]> costs =
        served ->
            IntStream.range(0, arm.states())
                .mapToDouble(state -> cost.apply(state, served))
                .toArray();
    return Arm.ofCosts(
        matrix.apply(false), matrix.apply(true), costs.apply(false), costs.apply(true));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e12})
  void aForbiddenActionCostsNoDigitsUnlessItMustBeTaken(double penalty) {
    Arm arm = Fixtures.arm("three-states");
    Episode episode = Episode.of(6).from(InitialState.mix(2, 4, 4));
    DoubleFunction<Arm> forbidding =
        cost ->
            changed(arm, (state, served) -> state == 0 && served ? cost : arm.cost(state, served));
    double[][] start = {{0.2, 0.4, 0.4}};
    EpisodeBound avoided = episode.bound(TestArms.scenario(forbidding.apply(penalty), 0.2));
    assertThat(avoided.bound())
        .isCloseTo(
            GeneralProgramme.bound(TestArms.scenario(forbidding.apply(100), 0.2), 6, 1, start),
            within(1e-8));
    assertThat(avoided.warnings()).isEmpty();

    EpisodeBound paid = episode.bound(TestArms.scenario(forbidding.apply(penalty), 0.9));
    Arm counting = changed(arm, (state, served) -> state == 0 && served ? 1.0 : 0.0);
    assertThat(paid.bound() / penalty)
        .isCloseTo(
            GeneralProgramme.bound(TestArms.scenario(counting, 0.9), 6, 1, start), within(1e-5));
    assertThat(paid.warnings()).isEmpty();
  }

  @Test
  void withAChannelForEveryoneItIsTheCostOfServingAll() {
    Scenario scenario = Scenario.builder().alpha(1).build();
    Episode episode = Episode.of(20, 0.95).from(Start.FULL);
    EpisodeBound bound = episode.bound(scenario);
    assertThat(bound.bound())
        .isCloseTo(episode.fluid(scenario, Policy.RANDOM, Ties.RANDOM).cost(), within(1e-8));
    assertThat(bound.degenerateSlots()).isEmpty();
  }

  @Test
  void oneSlotServesTheLargestRewards() {
    Arm arm = StandardArms.belief(0.2, 0.8, 1).withFinalRewards(0, 1);
    // Serving earns the belief now, and again as the final reward; an idle good one keeps its 1.
    EpisodeBound bound =
        Episode.of(1).from(InitialState.mix(3, 1)).bound(TestArms.scenario(arm, 0.5));
    assertThat(bound.bound()).isCloseTo(-(0.25 * 1.6 + 0.25 * 0.4), within(1e-12));
    assertThat(bound.prices()).containsExactly(new double[] {0.4}, within(1e-12));
  }

  @Test
  void saysWhenItIsDegenerate() {
    EpisodeBound bound = Episode.of(2).from(InitialState.mix(1, 1)).bound(DEGENERATE);
    assertThat(bound.bound()).isCloseTo(-0.7608696, within(1e-7));
    assertThat(bound.degenerateSlots()).containsExactly(1);
    assertThat(
            Episode.of(15)
                .bound(TestArms.scenario(StandardArms.bernoulli(15), 1.0 / 3))
                .degenerateSlots())
        .isEmpty();
  }

  static Stream<Scenario> longRuns() {
    return Stream.of(
        REFERENCE,
        Scenario.builder().buffer(12).fading(Fading.onOff(0.1, 0.3)).atMost(true).build(),
        TestArms.scenario(Fixtures.arm("three-states"), 0.4),
        TestArms.scenario(Fixtures.arm("not-indexable"), 0.5));
  }

  /** The start and the end add the same to both totals. */
  @ParameterizedTest
  @MethodSource("longRuns")
  void eachFurtherSlotOfALongHorizonCostsTheLongRunsBound(Scenario scenario) {
    double added =
        Episode.of(160).bound(scenario).bound() - Episode.of(120).bound(scenario).bound();
    assertThat(added / 40).isCloseTo(Analysis.bound(scenario), within(1e-5));
  }

  @Test
  void anEndlessEpisodeEndsWhereTheDiscountReachesABillionth() {
    assertThat(
            DoubleStream.of(0.1, 0.5, 0.9, 0.99)
                .mapToInt(discount -> Episode.endless(discount).horizon()))
        .containsExactly(9, 30, 197, 2_062);
  }

  @Test
  void wholeUsersAreRoundedByLargestRemainderWithTiesToTheEarlierState() {
    Scenario scenario = Scenario.builder().rates(5).build();
    // Two users in the proportions 0.1, 0.3 and 0 have remainders of exactly a half each.
    assertThat(Episode.of(1).from(InitialState.mix(0.1, 0.3)).bound(scenario.population(2)).bound())
        .isEqualTo(0.5);
    assertThat(Episode.of(1).from(InitialState.mix(0.1, 0.3)).bound(scenario).bound())
        .isEqualTo(0.75);
  }

  @Test
  void tellsOfItsProgress() {
    List<Double> heard = new ArrayList<>();
    Episode.of(17).from(Start.FULL).bound(REFERENCE, Ties.RANDOM, heard::add);
    assertThat(heard).hasSizeGreaterThan(2).isSorted().allMatch(done -> done > 0 && done < 1);
  }

  /**
   * These have long chains of states that are barely served, which zigzagging steps never settle.
   */
  @Test
  @Tag("slow")
  void hardProblemsAreSolvedAndProved() {
    assertThat(
            Episode.endless(0.9)
                .bound(TestArms.scenario(StandardArms.bernoulli(20), 0.25))
                .warnings())
        .isEmpty();
    assertThat(Episode.of(300).bound(Scenario.builder().alpha(0.3).build()).warnings()).isEmpty();
    assertThat(
            Episode.of(400)
                .from(Start.FULL)
                .bound(Scenario.builder().alpha(0.41).build())
                .warnings())
        .isEmpty();
    assertThat(Episode.of(1_000).from(Start.FULL).bound(REFERENCE).warnings()).isEmpty();
  }

  @Test
  @Tag("slow")
  void saysWhichSlotsCountTooLittleToBeSolved() {
    Scenario scenario = TestArms.scenario(StandardArms.bernoulli(6), 0.25);
    EpisodeBound bound = Episode.of(200, 0.3).bound(scenario);
    assertThat(bound.warnings()).singleElement().asString().contains("count for too little");
    assertThat(bound.bound()).isCloseTo(Episode.endless(0.3).bound(scenario).bound(), within(1e-8));
  }
}
