package whittle.internal.engine.users;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.bytesAllocated;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.internal.engine.DelayTally;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.selection.RankTable;
import whittle.internal.selection.WhittlePriority;
import whittle.internal.theory.QueueModel;
import whittle.internal.theory.Ratio;
import whittle.model.ArrivalLaw;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class UsersEngineTest {
  private static Setup randomSetup(Random random) {
    int classes = 1 + random.nextInt(4);
    List<ArrivalLaw> laws =
        List.of(ArrivalLaw.uniform(), ArrivalLaw.poisson(3), ArrivalLaw.batch(90, 0.1));
    Scenario scenario =
        Scenario.builder()
            .rates(random.ints(classes, 2, random.nextBoolean() ? 12 : 140).toArray())
            .weights(random.ints(classes, 1, 4).asDoubleStream().toArray())
            .arrivals(laws.get(Math.max(0, random.nextInt(6) - 3)))
            .buffer(1 + random.nextInt(random.nextBoolean() ? 20 : 200))
            .build();
    int users = classes + random.nextInt(random.nextBoolean() ? 100 : 40_000);
    Policy jumbled = Policy.of("jumbled", (k, queue) -> (queue * 7 + k) % 5);
    List<Policy> policies = List.of(Policy.MAX_WEIGHT, Policy.RANDOM, jumbled, Policy.WHITTLE);
    boolean uniform = scenario.classes().get(0).arrivals().isUniform();
    return Setup.of(
        scenario.population(users, 1 + random.nextInt(users)),
        policies.get(random.nextInt(uniform ? 4 : 3)),
        Ties.values()[random.nextInt(3)],
        Start.values()[random.nextInt(3)]);
  }

  @Property(seed = "1", tries = 120, shrinking = ShrinkingMode.OFF)
  void everySlotServesTheTopMAndConservesPackets(@ForAll long seed) {
    Random random = new Random(seed);
    Setup setup = randomSetup(random);
    Rig rig = new Rig(setup, seed, random.nextBoolean());
    Ledger ledger = new Ledger(setup);
    long[] offered = new long[setup.models().size()];
    try (UsersEngine engine = new UsersEngine(setup, seed, false, 1, 0)) {
      for (int slot = 0; slot < 12; slot++) {
        rig.step();
        engine.step(ledger);
        assertTopIsServed(rig, setup, (k, user) -> setup.ranks().ranks()[k][rig.before[k][user]]);
        for (int k = 0; k < offered.length; k++) {
          assertEachUserFollowsTheRecursion(rig, k, setup.models().get(k));
          offered[k] += Arrays.stream(rig.arrivals[k]).sum();
          assertThat(Arrays.equals(engine.queues(k), rig.after[k])).isTrue();
          assertThat(setup.start().packets(k) + offered[k])
              .isEqualTo(ledger.sent(k) + ledger.dropped(k) + engine.occupancy().packets(k));
        }
      }
    }
  }

  /** One user's standing in the order of service. */
  private interface Standing<T> {
    T of(int userClass, int user);
  }

  private static <T extends Comparable<T>> void assertTopIsServed(
      Rig rig, Setup setup, Standing<T> standing) {
    List<T> served = new ArrayList<>();
    List<T> waiting = new ArrayList<>();
    for (int k = 0; k < rig.before.length; k++) {
      double[] cells = new double[setup.buffer() + 1];
      for (int user = 0; user < rig.before[k].length; user++) {
        (rig.isServed[k][user] ? served : waiting).add(standing.of(k, user));
        cells[rig.before[k][user]] += rig.isServed[k][user] ? 1 : 0;
      }
      assertThat(rig.served.row(k)).isEqualTo(cells);
    }
    assertThat(served.size()).isEqualTo(setup.population().channels());
    T lowest = served.stream().min(T::compareTo).orElseThrow();
    assertThat(waiting.stream().filter(each -> each.compareTo(lowest) > 0)).isEmpty();
  }

  private static void assertEachUserFollowsTheRecursion(Rig rig, int k, QueueModel model) {
    int[] expected = new int[rig.before[k].length];
    double[] cells = new double[model.buffer() + 1];
    long dropped = 0;
    for (int user = 0; user < expected.length; user++) {
      int next =
          Math.max(rig.before[k][user] - (rig.isServed[k][user] ? model.rate() : 0), 0)
              + rig.arrivals[k][user];
      expected[user] = Math.min(next, model.buffer());
      dropped += next - expected[user];
      cells[expected[user]]++;
    }
    assertThat(Arrays.mismatch(rig.after[k], expected)).isEqualTo(-1);
    assertThat(rig.drops[k]).isEqualTo(dropped);
    assertThat(rig.present.row(k)).isEqualTo(cells);
  }

  /** A user's exact score, then the tie rule. */
  private record Score(Ratio value, int tieRank) implements Comparable<Score> {
    @Override
    public int compareTo(Score other) {
      int order = value.compareTo(other.value);
      return order != 0 ? order : Integer.compare(tieRank, other.tieRank);
    }
  }

  @Property(seed = "1", tries = 15, shrinking = ShrinkingMode.OFF)
  void fairServesTheTopScores(@ForAll Ties ties, @ForAll long seed) {
    int users = 2 + new Random(seed).nextInt(20_000);
    Scenario scenario = Scenario.builder().weights(3, 1).build();
    Setup setup = Setup.of(scenario.population(users), Policy.FAIR, ties, Start.EMPTY);
    var index = new WhittlePriority().of(scenario);
    int[][] tieRanks = RankTable.of(scenario, Policy.RANDOM, ties).ranks();
    Rig rig = new Rig(setup, seed, false);
    long[][] costs = new long[2][users];
    for (int slot = 0; slot < 8; slot++) {
      rig.step();
      assertTopIsServed(
          rig,
          setup,
          (k, user) -> {
            int queue = rig.before[k][user];
            costs[k][user] += (k == 0 ? 3L : 1L) * queue;
            return new Score(
                index.get(k).get(queue).times(Ratio.of(costs[k][user], 1)), tieRanks[k][queue]);
          });
      assertEachUserFollowsTheRecursion(rig, 1, setup.models().get(1));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"random", "fair"})
  void tiedUsersAreServedEquallyOften(String policy) {
    // From empty queues everyone ties under both. Later, only under random, and in many cells.
    int slots = policy.equals("fair") ? 1 : 3;
    int trials = 3_000;
    Setup setup =
        Setup.of(REFERENCE.population(150, 45), Policy.named(policy), Ties.RANDOM, Start.EMPTY);
    int[] times = new int[150];
    for (int seed = 0; seed < trials; seed++) {
      Rig rig = new Rig(setup, seed, false);
      IntStream.range(0, slots).forEach(slot -> rig.step());
      Arrays.setAll(times, user -> times[user] + (rig.isServed[user / 75][user % 75] ? 1 : 0));
    }
    for (int each : times) {
      assertThat((double) each).isCloseTo(0.3 * trials, within(4.5 * Math.sqrt(0.21 * trials)));
    }
  }

  @Test
  void delaysEqualThoseOfAPlainQueueOfPackets() {
    Setup setup =
        Setup.of(
            Scenario.builder().alpha(0.35).buffer(20).build().population(60),
            Policy.WHITTLE,
            Ties.RANDOM,
            Start.EMPTY);
    Rig rig = new Rig(setup, 1, false);
    List<ArrayDeque<Integer>> queues = Stream.generate(ArrayDeque<Integer>::new).limit(30).toList();
    List<Integer> delays = new ArrayList<>();
    try (UsersEngine engine = new UsersEngine(setup, 1, false, 1, 1_000)) {
      for (int slot = 0; slot < 500; slot++) {
        rig.step();
        engine.step(new Ledger(setup));
        for (int user = 0; user < 30; user++) {
          ArrayDeque<Integer> packets = queues.get(user);
          for (int i = 0; i < 10 && rig.isServed[1][user] && !packets.isEmpty(); i++) {
            delays.add(slot - packets.remove());
          }
          for (int i = 0; i < rig.arrivals[1][user] && packets.size() < 20; i++) {
            packets.add(slot);
          }
        }
      }
      DelayTally tally = engine.takeDelays().get(1);
      delays.sort(null);
      assertThat(tally.packets()).isEqualTo(delays.size());
      assertThat(tally.mean())
          .isCloseTo(delays.stream().mapToInt(d -> d).average().orElseThrow(), within(1e-12));
      for (double percent : new double[] {50, 95, 99, 99.9, 100}) {
        assertThat(tally.percentile(percent))
            .isEqualTo((double) delays.get((int) Math.ceil(percent / 100 * delays.size()) - 1));
      }
      assertThat(tally.waiting()).isEqualTo(queues.stream().mapToInt(ArrayDeque::size).sum());
    }
  }

  /** The scalar kernel, because the vector one allocates until the JIT has compiled it. */
  @ParameterizedTest
  @ValueSource(strings = {"whittle", "random", "fair"})
  void aSlotAllocatesNothing(String policy) {
    Setup setup =
        Setup.of(REFERENCE.population(20_000), Policy.named(policy), Ties.RANDOM, Start.EMPTY);
    Ledger ledger = new Ledger(setup);
    try (UsersEngine engine = new UsersEngine(setup, 1, false, 1, 0)) {
      IntStream.range(0, 100).forEach(slot -> engine.step(ledger));
      // The smallest object has 16 bytes; a class loaded late may take a few thousand once.
      assertThat(bytesAllocated(1_000, () -> engine.step(ledger))).isLessThan(8 * 1_000);
    }
  }
}
