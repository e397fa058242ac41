package whittle.internal.engine.users;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.bytesAllocated;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.internal.arm.CostParts;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.KernelProvider;
import whittle.internal.selection.Discipline;
import whittle.internal.theory.ClassTheory;
import whittle.internal.theory.Ratio;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Population;
import whittle.model.QueueState;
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
        Discipline.of(
            policies.get(random.nextInt(uniform ? 4 : 3)), Ties.values()[random.nextInt(3)]),
        Start.values()[random.nextInt(3)]);
  }

  @Property(seed = "1", tries = 120, shrinking = ShrinkingMode.OFF)
  void everySlotServesTheTopMAndConservesPackets(@ForAll long seed) {
    Random random = new Random(seed);
    Setup setup = randomSetup(random);
    UsersEngine.kernelProviders(setup.models()).forEach(KernelProvider::await);
    Rig rig = new Rig(setup, seed, random.nextBoolean());
    long[] offered = new long[setup.models().size()];
    double[] lengths = CostParts.of(setup.models().get(0)).base();
    for (int slot = 0; slot < 12; slot++) {
      assertSlot(rig, setup, (k, user) -> setup.ranks().ranks()[k][rig.before[k][user]]);
      for (int k = 0; k < offered.length; k++) {
        offered[k] += Arrays.stream(rig.arrivals[k]).sum();
        assertThat(setup.start().cells(k).sum(lengths) + offered[k])
            .isEqualTo(
                rig.ledger.sent(k)
                    + rig.ledger.dropped(k)
                    + rig.engine.occupancy().cells(k).sum(lengths));
      }
    }
  }

  /** Runs a slot, and checks the choice, the ledger and each queue's recursion. */
  private static <T extends Comparable<T>> void assertSlot(
      Rig rig, Setup setup, Standing<T> standing) {
    int classes = setup.models().size();
    double[] dropped = IntStream.range(0, classes).mapToDouble(rig.ledger::dropped).toArray();
    double[] sent = IntStream.range(0, classes).mapToDouble(rig.ledger::sent).toArray();
    rig.step();
    assertTopIsServed(rig, setup, standing);
    for (int k = 0; k < classes; k++) {
      assertEachUserFollowsTheRecursion(rig, k, setup.population().scenario(), dropped[k], sent[k]);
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
      for (int user = 0; user < rig.before[k].length; user++) {
        (rig.isServed[k][user] ? served : waiting).add(standing.of(k, user));
      }
    }
    assertThat(served.size()).isEqualTo(setup.population().channels());
    T lowest = served.stream().min(T::compareTo).orElseThrow();
    assertThat(waiting.stream().filter(each -> each.compareTo(lowest) > 0)).isEmpty();
  }

  private static void assertEachUserFollowsTheRecursion(
      Rig rig, int k, Scenario scenario, double droppedBefore, double sentBefore) {
    int[] expected = new int[rig.before[k].length];
    double[] cells = new double[scenario.buffer() + 1];
    double dropped = droppedBefore;
    double sent = sentBefore;
    for (int user = 0; user < expected.length; user++) {
      int left =
          Math.max(
              rig.before[k][user] - (rig.isServed[k][user] ? scenario.classes().get(k).rate() : 0),
              0);
      int next = left + rig.arrivals[k][user];
      expected[user] = Math.min(next, scenario.buffer());
      sent += rig.before[k][user] - left;
      dropped += next - expected[user];
      cells[expected[user]]++;
    }
    assertThat(Arrays.mismatch(rig.after[k], expected)).isEqualTo(-1);
    assertThat(rig.ledger.dropped(k)).isEqualTo(dropped);
    assertThat(rig.ledger.sent(k)).isEqualTo(sent);
    assertThat(rig.engine.occupancy().cells(k).toArray()).isEqualTo(cells);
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
    // It takes some tens of slots for the guesses of the cut-off to become close.
    int slots = seed % 2 == 0 ? 8 : 80;
    int users = 2 + new Random(seed).nextInt(400_000 / slots);
    Scenario scenario = Scenario.builder().weights(3, 1).build();
    Setup setup =
        Setup.of(scenario.population(users), Discipline.of(Policy.FAIR, ties), Start.EMPTY);
    var index = ClassTheory.of(scenario).stream().map(ClassTheory::index).toList();
    int[][] tieRanks = Discipline.of(Policy.RANDOM, ties).ranks(scenario).ranks();
    Rig rig = new Rig(setup, seed, false);
    long[][] costs = new long[2][users];
    for (int slot = 0; slot < slots; slot++) {
      assertSlot(
          rig,
          setup,
          (k, user) -> {
            int queue = rig.before[k][user];
            costs[k][user] += (k == 0 ? 3L : 1L) * queue;
            return new Score(
                index.get(k).get(queue).times(Ratio.of(costs[k][user], 1)), tieRanks[k][queue]);
          });
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"random", "fair"})
  void tiedUsersAreServedEquallyOften(String policy) {
    // From empty queues everyone ties under both. Later, only under random, and in many cells.
    int slots = policy.equals("fair") ? 1 : 3;
    int trials = 3_000;
    Setup setup =
        Setup.of(
            REFERENCE.population(150, 45),
            Discipline.of(Policy.named(policy), Ties.RANDOM),
            Start.EMPTY);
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

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void delaysEqualThoseOfAPlainQueueOfPackets(boolean links) {
    Scenario scenario =
        Scenario.builder()
            .alpha(0.35)
            .buffer(20)
            .fading(links ? Fading.onOff(0.2, 0.4) : Fading.none())
            .bursts(links ? Bursts.onOff(0.1, 0.3) : Bursts.none())
            .build();
    Setup setup =
        Setup.of(
            scenario.population(60), Discipline.of(Policy.MAX_WEIGHT, Ties.RANDOM), Start.EMPTY);
    List<QueueState> states = scenario.queueStates(1);
    Rig rig = new Rig(setup, 1, false);
    List<ArrayDeque<Integer>> queues = Stream.generate(ArrayDeque<Integer>::new).limit(30).toList();
    List<Integer> delays = new ArrayList<>();
    try (UsersEngine engine =
        new UsersEngine(setup, 1, new UsersEngine.Options(false, 1, 1_000, false))) {
      for (int slot = 0; slot < 500; slot++) {
        rig.step();
        engine.step(new Ledger(setup));
        for (int user = 0; user < 30; user++) {
          ArrayDeque<Integer> packets = queues.get(user);
          for (int i = 0;
              i < states.get(rig.before[1][user]).rate()
                  && rig.isServed[1][user]
                  && !packets.isEmpty();
              i++) {
            delays.add(slot - packets.remove());
          }
          QueueState next = states.get(rig.after[1][user]);
          assertThat(next.queue() - packets.size()).isBetween(0, next.on() ? 9 : 0);
          packets.addAll(Collections.nCopies(next.queue() - packets.size(), slot));
        }
      }
      DelayCounts counts = engine.takeDelays().get(1);
      delays.sort(null);
      assertThat(counts.total()).isEqualTo(delays.size());
      assertThat(counts.sum()).isEqualTo(delays.stream().mapToInt(d -> d).sum());
      for (double percent : new double[] {50, 95, 99, 99.9, 100}) {
        assertThat(counts.percentile(percent))
            .isEqualTo((double) delays.get((int) Math.ceil(percent / 100 * delays.size()) - 1));
      }
      assertThat(counts.waiting()).isEqualTo(queues.stream().mapToInt(ArrayDeque::size).sum());
    }
  }

  /** The scalar kernel, because the vector one allocates until the JIT has compiled it. */
  @ParameterizedTest
  @CsvSource({
    "whittle, false",
    "random, false",
    "fair, false",
    "whittle, true",
    "proportional-fair, true",
    "round-robin, true",
    "id, true",
    "ftva, true"
  })
  void aSlotAllocatesNothing(String policy, boolean fading) {
    Scenario scenario =
        Scenario.builder().fading(fading ? Fading.onOff(0.1, 0.3) : Fading.none()).build();
    assertAllocatesNothing(scenario, Policy.named(policy));
  }

  /** Of all rates, 690 has the most rejected draws: one in 19. */
  @Test
  void redrawingManyArrivalsAllocatesNothing() {
    assertAllocatesNothing(Scenario.builder().rates(690).buffer(1_000).build(), Policy.WHITTLE);
  }

  private static void assertAllocatesNothing(Scenario scenario, Policy policy) {
    Setup setup =
        Setup.of(scenario.population(34_000), Discipline.of(policy, Ties.RANDOM), Start.EMPTY);
    Ledger ledger = new Ledger(setup);
    try (UsersEngine engine =
        new UsersEngine(setup, 1, new UsersEngine.Options(false, 1, 0, false))) {
      IntStream.range(0, 100).forEach(slot -> engine.step(ledger));
      // The smallest object has 16 bytes; a class loaded late may take a few thousand once.
      assertThat(bytesAllocated(1_000, () -> engine.step(ledger))).isLessThan(8 * 1_000);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "random, RANDOM, 50, true",
    "random, RANDOM, 3, false",
    "random, LONGEST, 50, false",
    "fair, RANDOM, 50, false"
  })
  void onlyATieOfManyLengthsMakesAShorterRunWorthCompiling(
      String policy, Ties ties, int buffer, boolean more) {
    Population population = Scenario.builder().buffer(buffer).build().population(100);
    double usual =
        VectorSaving.of(Setup.of(population, Discipline.of(Policy.WHITTLE, ties), Start.EMPTY));
    assertThat(
            VectorSaving.of(
                    Setup.of(population, Discipline.of(Policy.named(policy), ties), Start.EMPTY))
                > usual)
        .isEqualTo(more);
  }
}
