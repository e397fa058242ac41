package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static whittle.Fixtures.assertAgrees;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import whittle.Fixtures;
import whittle.internal.series.BatchMeans;
import whittle.model.ArrivalLaw;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.StandardArms;
import whittle.model.Ties;
import whittle.model.User;
import whittle.policy.Policy;
import whittle.policy.Scheduler;

/** Stepping, the scheduler and schedules on a roster. */
class RosterChoicesTest {
  private final Population population = TestRosters.of(TestRosters.twoState(7, 2)).population(2);

  @Test
  void steppingWithTheSchedulersChoicesHasItsPolicysLaw() {
    Scheduler scheduler = new Scheduler(population, Policy.WHITTLE, Ties.RANDOM, 1);
    BatchMeans costs = new BatchMeans();
    BatchMeans regrets = new BatchMeans();
    int[] states = new int[7];
    byte[] mask = new byte[7];
    try (Stepper stepper = Simulation.builder().build().stepper(population)) {
      stepper.states(states);
      assertThat(states).containsExactly(0, 1, 0, 1, 0, 1, 0);
      Runnable step =
          () -> {
            stepper.states(states);
            scheduler.select(states, mask);
            stepper.step(mask);
            costs.add(stepper.cost());
            regrets.add(stepper.regret());
          };
      Fixtures.bytesAllocated(50_000, step);
      assertThat(Fixtures.bytesAllocated(1_000, step)).isLessThan(1_000);
    }
    double exact = Analysis.exactCost(population, Policy.WHITTLE, Ties.RANDOM);
    assertAgrees(costs.estimate(), exact, 0);
    assertAgrees(regrets.estimate(), exact - Analysis.bound(population.scenario()), 0);
  }

  @Test
  void aStepperKeepsTheOrderOfTheRows() {
    User slow = User.of(2, ArrivalLaw.batch(1, 1));
    User fast = User.of(4, ArrivalLaw.batch(2, 1)).weight(3);
    int[] states = new int[3];
    double[] costs = new double[3];
    byte[] served = new byte[3];
    try (Stepper stepper =
        Simulation.builder()
            .build()
            .stepper(TestRosters.of(List.of(slow, fast, slow)).population(1))) {
      stepper.reset(1, new int[] {1, 4, 3});
      stepper.step(new double[] {0, 1, 2});
      assertThatThrownBy(() -> stepper.step(new double[] {Double.NaN, 1, 0}))
          .isInstanceOf(InputException.class);
      stepper.states(states);
      stepper.costs(costs);
      stepper.served(served);
      assertThat(states).containsExactly(2, 5, 2);
      assertThat(costs).containsExactly(1, 12, 3);
      assertThat(served).containsExactly(0, 0, 1);
      assertThat(stepper.counts())
          .isDeepEqualTo(new long[][] {{0, 0, 2, 0, 0, 0}, {0, 0, 0, 0, 0, 1}});

      stepper.reset(1, new long[][] {{1, 0, 0, 1, 0, 0}, {0, 0, 1, 0, 0, 0}});
      stepper.step(new long[][] {{0, 0, 0, 1, 0, 0}, new long[6]});
      stepper.states(states);
      assertThat(states).containsExactly(1, 4, 2);
    }
  }

  @Test
  void theSchedulerRefusesWhatDoesNotFit() {
    Scheduler scheduler = new Scheduler(population, Policy.WHITTLE, Ties.RANDOM, 1);
    assertThatThrownBy(() -> scheduler.select(new int[] {0, 0, 2, 0, 0, 0, 0}, new byte[7]))
        .hasMessageContaining("user 2 has 2");
    assertThatThrownBy(() -> scheduler.select(new int[6], new byte[6]))
        .hasMessageContaining("each of the 7 users");
  }

  @Test
  void aScheduleListsTheHighestIndices() {
    Roster roster = TestRosters.of(Roster.builder().atMost(true), TestRosters.twoState(200, 3));
    double[][] index = Analysis.index(roster.population(1).scenario());
    List<Integer> willing =
        IntStream.range(0, 200)
            .boxed()
            .filter(user -> index[user][user % 2] > 0)
            .sorted(Comparator.comparingDouble(user -> -index[user][user % 2]))
            .toList();
    assertThat(willing).hasSizeBetween(31, 199);
    for (int channels : new int[] {30, 200}) {
      Schedule schedule =
          Analysis.schedule(roster.population(channels), Policy.WHITTLE, Ties.RANDOM, 1);
      assertThat(schedule.served())
          .extracting(Schedule.Served::user)
          .isEqualTo(willing.stream().limit(channels).toList());
      assertThat(schedule.tied()).isZero();
    }
  }

  @Test
  void inItsLastSlotAPlanServesForTheMoment() {
    // The first user learns most from a pull, and the second earns most at once.
    Population two =
        TestRosters.of(
                List.of(
                    User.of(StandardArms.bernoulli(8)).state(0),
                    User.of(StandardArms.bernoulli(1)).weight(1.02).state(0)))
            .population(1);
    Policy planner = Policy.named("lp-update");
    assertThat(Episode.of(1).schedule(two, planner, Ties.RANDOM, 1).served().get(0).user()).isOne();
    assertThat(Episode.of(8).schedule(two, planner, Ties.RANDOM, 1).served().get(0).user())
        .isZero();
  }
}
