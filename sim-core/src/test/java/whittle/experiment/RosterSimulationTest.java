package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static whittle.Fixtures.assertAgrees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.experiment.SimulationResult.ClassResult;
import whittle.internal.engine.roster.RosterEngine;
import whittle.internal.engine.roster.RosterSetup;
import whittle.internal.selection.Discipline;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.QueueState;
import whittle.model.Roster;
import whittle.model.StandardArms;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.model.User;
import whittle.model.UserClass;
import whittle.policy.Policy;
import whittle.stats.Estimate;

class RosterSimulationTest {
  private static Simulation.Builder options(String policy) {
    return Simulation.builder().policy(Policy.named(policy)).threads(1).slots(20_000);
  }

  private static void assertSame(Estimate found, Estimate expected) {
    assertAgrees(found, expected.mean(), expected.stderr());
  }

  @ParameterizedTest
  @CsvSource({
    "whittle, RANDOM, 20",
    "whittle, SHORTEST, 12",
    "max-weight, LONGEST, 20",
    "fair, RANDOM, 20",
    "id, RANDOM, 20",
    "ftva, RANDOM, 20",
    "round-robin, LONGEST, 20",
    "proportional-fair, RANDOM, 20",
    "oldest-first, SHORTEST, 20"
  })
  void twoRepeatedClassesHaveTheirCostAndGap(String policy, Ties ties, int channels) {
    // The id policy keeps one order for a whole replication.
    Simulation simulation = options(policy).ties(ties).slots(600).replications(80).build();
    SimulationResult classes = simulation.run(Fixtures.REFERENCE.population(40, channels));
    SimulationResult roster = simulation.run(TestRosters.reference(40).population(channels));
    assertSame(roster.cost(), classes.cost());
    assertSame(roster.gap().orElseThrow(), classes.gap().orElseThrow());
    double even =
        IntStream.range(0, 20)
            .mapToDouble(i -> roster.users().get(2 * i).meanQueue())
            .average()
            .orElseThrow();
    Estimate first = classes.classes().get(0).intervals().meanQueue();
    assertAgrees(first, even, first.stderr());
  }

  static Stream<Arguments> few() {
    Arm sure = StandardArms.twoState(0, 0.5, 1, 1);
    List<User> weighted =
        List.of(
            User.of(sure).weight(0.5),
            User.of(StandardArms.twoState(0.2, 0.6, 0.1, 0.9)).weight(2),
            User.of(StandardArms.twoState(0.3, 0.7, 0.2, 0.6)).count(2));
    List<User> mixed =
        List.of(
            User.of(StandardArms.age(0.6, 6)),
            User.of(Fixtures.arm("three-states")).weight(9),
            User.of(StandardArms.belief(0.2, 0.8, 2)).weight(4));
    return Stream.of(
        Arguments.of(TestRosters.twoState(6, 3), "whittle", 2, false),
        Arguments.of(TestRosters.twoState(6, 3), "random", 4, false),
        Arguments.of(TestRosters.twoState(6, 3), "max-weight", 3, false),
        Arguments.of(weighted, "whittle", 3, true),
        Arguments.of(weighted, "lp-priority", 3, false),
        Arguments.of(mixed, "whittle", 1, false),
        Arguments.of(mixed, "myopic", 2, true),
        Arguments.of(TestRosters.queues(3, 1), "whittle", 1, false),
        Arguments.of(TestRosters.queues(3, 1), "queue-rate", 2, false));
  }

  @ParameterizedTest
  @MethodSource("few")
  void aFewDifferentUsersMatchTheExactSolver(
      List<User> users, String policy, int channels, boolean atMost) {
    Population population =
        TestRosters.of(Roster.builder().buffer(4).atMost(atMost), users).population(channels);
    double exact = Analysis.exactCost(population, Policy.named(policy), Ties.RANDOM);
    // A user whom the policy starves looks stuck, which leaves a single run with no interval.
    SimulationResult run = options(policy).slots(10_000).replications(10).build().run(population);
    assertAgrees(run.cost(), exact, 0);
    if (exact - run.bound() > 1e-6) {
      assertAgrees(run.gap().orElseThrow(), exact - run.bound(), 0);
    }
    assertThat(run.users().stream().mapToDouble(ClassResult::meanCost).average().orElseThrow())
        .isCloseTo(run.cost().mean(), within(1e-9));
    assertThat(run.users().stream().mapToDouble(ClassResult::servedFraction).sum())
        .isCloseTo(run.classes().get(0).servedFraction() * population.users(), within(1e-9))
        .isLessThan(channels + 1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"whittle", "lp-priority", "lp-update"})
  void theirEpisodesMatchItToo(String name) {
    Population population =
        TestRosters.of(
                List.of(
                    User.of(StandardArms.age(0.6, 5).withFinalCosts(0, 1, 4, 9, 16))
                        .state(3)
                        .weight(0.5),
                    User.of(StandardArms.age(0.3, 5)).state(1).count(2),
                    User.of(StandardArms.age(0.3, 5))))
            .population(1);
    Episode episode = Episode.of(5, 0.8).from(Start.FULL);
    Policy policy = Policy.named(name);
    double exact = episode.exactCost(population, policy, Ties.RANDOM);
    EpisodeResult run =
        episode.simulate(
            population, Simulation.builder().policy(policy).replications(1_000).build());
    assertAgrees(run.cost(), exact, 0);
    if (name.equals("whittle")) {
      assertAgrees(run.gap().orElseThrow(), exact - run.bound().bound(), 0);
    } else {
      assertThat(exact).isCloseTo(run.bound().bound(), within(1e-9));
      assertThat(run.gap()).isEmpty();
    }
    assertThat(run.userCosts().stream().mapToDouble(Estimate::mean).average().orElseThrow())
        .isCloseTo(run.cost().mean(), within(1e-9));
  }

  @Test
  void aLinkThatIsLeftOpenStartsInItsStationaryLaw() {
    User user =
        User.of(2, ArrivalLaw.batch(1, 1e-9), Fading.onOff(0.1, 0.3), Bursts.none()).queue(2);
    Population population = TestRosters.of(List.of(user)).population(1);
    EpisodeResult run =
        Episode.of(2).simulate(population, Simulation.builder().replications(4_000).build());
    // Both packets wait for a second slot just if the channel is off, which has chance 1/4.
    assertThat(run.bound().bound()).isCloseTo(2.5, within(1e-6));
    assertAgrees(run.cost(), 2.5, 0);
    assertThatThrownBy(() -> Episode.of(2).optimalCost(population))
        .hasMessageContaining("user \"1\"", "left to chance");
  }

  /** A chance far below the grain of the first random bits is decided by the later ones alone. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void rareMovesHaveTheirChance(boolean withAnotherArm) {
    double rare = withAnotherArm ? 1e-5 : 1e-4;
    List<User> users =
        new ArrayList<>(List.of(User.of(StandardArms.twoState(rare, 0, rare, 0)).count(1_000)));
    if (withAnotherArm) {
      users.add(User.of(StandardArms.age(1, 3)).weight(1e-12));
    }
    SimulationResult run =
        options("random")
            .warmup(1)
            .slots(withAnotherArm ? 100_000 : 20_000)
            .build()
            .run(TestRosters.of(users).population(500));
    assertAgrees(run.cost(), -rare / (1 + rare) * 1_000 / run.users().size(), 0);
  }

  @Test
  void oneHugeCostBlursNoOther() {
    Arm arm =
        Arm.ofCosts(
            new double[][] {{0.5, 0.5}, {0.5, 0.5}},
            new double[][] {{1, 0}, {1, 0}},
            new double[] {1e-3, 2e-3},
            new double[] {1e12, 2e-3});
    Population population =
        TestRosters.of(Roster.builder().atMost(true), List.of(User.of(arm).count(100)))
            .population(100);
    assertAgrees(options("whittle").build().run(population).cost(), 4e-3 / 3, 0);
  }

  @Test
  void eachUsersIntervalsHoldItsTrueFigures() {
    // With a channel each, users are independent, and the bound has their exact laws.
    Population population =
        TestRosters.of(Roster.builder().buffer(3), TestRosters.queues(150, 5)).population(150);
    List<BoundResult.ClassBound> exact =
        Analysis.relaxed(population.scenario(), Ties.RANDOM).classes();
    List<ClassResult> users = options("whittle").build().run(population).users();
    int[] held = new int[3];
    for (int user = 0; user < users.size(); user++) {
      UserClass given = population.scenario().classes().get(user);
      List<QueueState> states = population.scenario().queueStates(user);
      double[] law = exact.get(user).distribution();
      double sent =
          IntStream.range(0, law.length)
              .mapToDouble(
                  state ->
                      law[state] * Math.min(states.get(state).queue(), states.get(state).rate()))
              .sum();
      SimulationResult.Intervals found = users.get(user).intervals();
      held[0] += holds(found.meanCost(), exact.get(user).meanCost());
      held[1] += holds(found.meanDelay(), exact.get(user).meanQueue() / sent);
      held[2] += holds(found.dropRate(), 1 - sent / given.arrivals().mean(given.rate()));
    }
    // 142.5 are due, with a standard deviation of 2.7.
    assertThat(Arrays.stream(held)).allSatisfy(count -> assertThat(count).isBetween(132, 149));
  }

  private static int holds(Estimate estimate, double value) {
    return estimate.low() <= value && value <= estimate.high() ? 1 : 0;
  }

  @Test
  void followedPacketsHaveTheDelayOfLittlesLaw() {
    SimulationResult run =
        options("whittle")
            .delays(4)
            .build()
            .run(TestRosters.of(TestRosters.queues(8, 2)).population(3));
    List<ClassResult> followed =
        run.users().stream().filter(user -> user.delays().isPresent()).toList();
    assertThat(followed)
        .hasSize(4)
        .allSatisfy(
            user ->
                assertThat(user.delays().orElseThrow().mean())
                    .isCloseTo(user.meanDelay(), withinPercentage(0.5)));
    assertThat(run.classes().get(0).delays().orElseThrow().packets())
        .isEqualTo(
            followed.stream().mapToLong(user -> user.delays().orElseThrow().packets()).sum());
  }

  @Test
  void theThreadsChangeNoNumber() {
    Population population = TestRosters.of(TestRosters.queues(30, 2)).population(9);
    List<SimulationResult> runs =
        Stream.of(1, 3)
            .map(
                threads ->
                    options("whittle")
                        .slots(500)
                        .replications(5)
                        .threads(threads)
                        .build()
                        .run(population))
            .toList();
    assertThat(runs.get(1).cost()).isEqualTo(runs.get(0).cost());
    assertThat(runs.get(1).users()).isEqualTo(runs.get(0).users());
  }

  @Test
  void aSlowOrStuckUserLeavesTheRunUnsettled() {
    List<User> users = new ArrayList<>(TestRosters.twoState(20, 1));
    Simulation simulation = options("whittle").build();
    assertThat(simulation.run(TestRosters.of(users).population(5)).doubts()).isEmpty();
    users.add(User.of(StandardArms.twoState(1e-7, 1 - 1e-7, 1e-7, 1 - 1e-7)));
    assertThat(simulation.run(TestRosters.of(users).population(5)).doubts())
        .contains(Doubt.TOO_SHORT);
    users.set(20, User.of(StandardArms.bernoulli(3)));
    SimulationResult stuck = simulation.run(TestRosters.of(users).population(5));
    assertThat(stuck.doubts()).contains(Doubt.STUCK);
    assertThat(stuck.users().get(0).intervals().meanCost().hasInterval()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSlotAllocatesNothing(boolean queues) {
    Population population =
        TestRosters.of(queues ? TestRosters.queues(30, 1) : TestRosters.twoState(300, 1))
            .population(9);
    RosterEngine engine =
        new RosterEngine(
            RosterSetup.of(
                population,
                Discipline.of(Policy.WHITTLE, Ties.RANDOM),
                InitialState.of(Start.EMPTY)),
            1,
            0);
    Fixtures.bytesAllocated(300, engine::step);
    assertThat(Fixtures.bytesAllocated(1_000, engine::step)).isLessThan(1_000);
  }
}
