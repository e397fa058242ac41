package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.assertAgrees;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import whittle.Fixtures;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.QueueState;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.policy.Scheduler;

/** Fading channels, bursty sources, and the schedulers of base stations. */
class LinksTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/reference/wireless.csv", numLinesToSkip = 1)
  void matchesTheReference(
      String flags,
      double bound,
      double multiplier,
      double whittle,
      double lpPriority,
      double maxWeight,
      double queueRate,
      double myopic,
      double proportionalFair,
      double stderr) {
    Scenario scenario = Fixtures.scenario(flags);
    BoundResult relaxed = Analysis.relaxed(scenario, Ties.RANDOM);
    assertThat(relaxed.bound()).isCloseTo(bound, within(1e-6));
    assertThat(relaxed.multiplier()).isCloseTo(multiplier, within(1e-6));
    Map.of(
            "whittle",
            whittle,
            "lp-priority",
            lpPriority,
            "max-weight",
            maxWeight,
            "queue-rate",
            queueRate,
            "myopic",
            myopic)
        .forEach(
            (policy, cost) ->
                assertThat(
                        Analysis.fluid(
                                scenario,
                                Policy.named(policy),
                                Ties.RANDOM,
                                Start.FIXED_POINT,
                                0.05)
                            .cost())
                    .as(policy)
                    .isCloseTo(cost, within(1e-6)));
    assertAgrees(
        Simulation.builder()
            .policy(Policy.named("proportional-fair"))
            .warmup(3_000)
            .slots(100_000)
            .build()
            .run(scenario.population(40))
            .cost(),
        proportionalFair,
        stderr);
  }

  @Test
  void aChannelThatIsAlwaysOnIsThePlainQueue() {
    Scenario always =
        Scenario.builder()
            .fading(Fading.onOff(0, 0.3), Fading.iid(new int[] {3, 10}, new double[] {0, 1}))
            .bursts(Bursts.onOff(0, 1))
            .build();
    Simulation run = Simulation.builder().slots(500).build();
    assertThat(Analysis.bound(always)).isEqualTo(Analysis.bound(Fixtures.REFERENCE));
    assertThat(run.run(always.population(100)).cost())
        .isEqualTo(run.run(Fixtures.REFERENCE.population(100)).cost());
    assertThat(Analysis.bound(Scenario.builder().fading(Fading.onOff(1e-9, 1)).build()))
        .isCloseTo(4.55, within(1e-6));
  }

  @Test
  void bothEnginesHaveTheExactCostAndDrops() {
    Population population =
        Scenario.builder()
            .rates(3, 4)
            .buffer(4)
            .fading(Fading.onOff(0.2, 0.5), Fading.iid(new int[] {1, 4}, new double[] {0.4, 0.6}))
            .bursts(Bursts.onOff(0.3, 0.4))
            .arrivals(ArrivalLaw.geometric(2))
            .build()
            .population(3, 1);
    double exact = Analysis.exactCost(population, Policy.named("queue-rate"), Ties.LONGEST);
    assertThat(exact).isGreaterThan(Analysis.optimalCost(population));
    for (EngineType engine : List.of(EngineType.USERS, EngineType.COUNTS)) {
      SimulationResult result =
          Simulation.builder()
              .policy(Policy.named("queue-rate"))
              .ties(Ties.LONGEST)
              .engine(engine)
              .slots(400_000)
              .build()
              .run(population);
      assertAgrees(result.cost(), exact, 0);
      var first = result.classes().get(0);
      double offered = first.meanQueue() / first.meanDelay() / (1 - first.dropRate());
      assertThat(offered).isCloseTo(2 * 4.0 / 7, within(0.02));
    }
  }

  @Test
  void aLongTraceGivesBackItsChain() {
    double[][] chain = {{0.8, 0.2, 0}, {0.1, 0.6, 0.3}, {0.25, 0.25, 0.5}};
    int[] rates = {0, 3, 9};
    Random random = new Random(1);
    Fading.Fit channel = Fading.fit();
    Bursts.Fit source = Bursts.fit();
    int[] visits = new int[3];
    boolean on = false;
    for (int slot = 0, state = 2; slot < 400_000; slot++) {
      channel.add(rates[state]);
      source.add(on ? 1 + random.nextInt(4) : 0);
      visits[state]++;
      double draw = random.nextDouble();
      state = draw < chain[state][0] ? 0 : draw < chain[state][0] + chain[state][1] ? 1 : 2;
      on ^= random.nextDouble() < (on ? 0.3 : 0.1);
    }
    Fading fitted = channel.build();
    assertThat(fitted.rates(5)).isEqualTo(rates);
    for (int i = 0; i < 9; i++) {
      double chance = chain[i / 3][i % 3];
      assertThat(fitted.transition(i / 3, i % 3))
          .isCloseTo(
              chance,
              within(4 * Math.sqrt(chance * (1 - chance) / visits[i / 3]) + 1.0 / visits[i / 3]));
    }
    Bursts bursts = source.build();
    assertThat(bursts.goingOff()).isCloseTo(0.3, within(4 * Math.sqrt(0.21 / 1e5)));
    assertThat(bursts.comingOn()).isCloseTo(0.1, within(4 * Math.sqrt(0.09 / 3e5)));
    assertThat(bursts.whileOn().orElseThrow().probabilities(2))
        .containsExactly(
            new double[] {0, 0.25, 0.25, 0.25, 0.25}, within(4 * Math.sqrt(0.1875 / 1e5)));
  }

  @Test
  void aTracesLastRowLeadsToItsFirst() {
    assertThat(Fading.fit().add(5).add(5).add(0).build()).hasToString("markov:0,5/0,1/0.5,0.5");
    assertThat(Bursts.fit().add(0).add(0).add(0).add(0).add(2).build())
        .hasToString("on-off:1:0.25");
  }

  /** With three users to a channel, each is served in every third slot. */
  @Test
  void roundRobinMatchesItsPeriodicChain() {
    int buffer = 12;
    double[][] law = new double[buffer + 1][2];
    law[0][1] = 1;
    double cost = 0;
    for (int slot = 0; slot < 3_000; slot++) {
      double[][] next = new double[buffer + 1][2];
      for (int cell = 0; cell < 2 * (buffer + 1); cell++) {
        int queue = cell / 2;
        int on = cell % 2;
        cost += slot >= 2_997 ? queue * law[queue][on] / 3 : 0;
        int left = slot % 3 == 0 ? Math.max(queue - 6 * on, 0) : queue;
        for (int packets = 0; packets < 3; packets++) {
          next[Math.min(left + packets, buffer)][on] += law[queue][on] / 3 * (on == 1 ? 0.9 : 0.7);
          next[Math.min(left + packets, buffer)][1 - on] +=
              law[queue][on] / 3 * (on == 1 ? 0.1 : 0.3);
        }
      }
      law = next;
    }
    Population population =
        Scenario.builder()
            .rates(6)
            .buffer(buffer)
            .arrivals(ArrivalLaw.pmf(0.333, 0.333, 0.333))
            .fading(Fading.onOff(0.1, 0.3))
            .build()
            .population(300, 100);
    assertAgrees(
        Simulation.builder()
            .policy(Policy.named("round-robin"))
            .slots(30_000)
            .build()
            .run(population)
            .cost(),
        cost,
        0,
        0.02);
  }

  @Test
  @Tag("slow")
  void delaysObeyLittlesLawAndTheirIntervalsCover() {
    Population population =
        Scenario.builder()
            .buffer(30)
            .alpha(0.4)
            .fading(Fading.onOff(0.05, 0.1))
            .bursts(Bursts.onOff(0.2, 0.2))
            .build()
            .population(20);
    Simulation.Builder run = Simulation.builder().policy(Policy.named("queue-rate")).delays(10);
    var truth = run.slots(1_500_000).seed(-1).build().run(population).classes().get(0);
    assertThat(truth.delays().orElseThrow().mean()).isCloseTo(truth.meanDelay(), within(1e-3));
    double p99 = truth.delays().orElseThrow().p99();
    int seeds = 100;
    var intervals =
        IntStream.range(0, seeds)
            .mapToObj(
                seed ->
                    run.slots(8_000)
                        .seed(seed)
                        .build()
                        .run(population)
                        .classes()
                        .get(0)
                        .delays()
                        .orElseThrow()
                        .percentiles()
                        .get(2))
            .toList();
    assertThat(intervals.stream().filter(each -> each.low() <= p99 && p99 <= each.high()).count())
        .isGreaterThan((long) (seeds * (0.95 - 3 * Math.sqrt(0.95 * 0.05 / seeds))));
    assertThat(
            intervals.stream()
                .mapToDouble(each -> each.high() - each.low())
                .average()
                .orElseThrow())
        .isLessThan(0.4 * p99);
  }

  @Test
  void theSchedulerTakesAnyStateAndALambdaAQueueLength() {
    Scenario scenario =
        Scenario.builder().buffer(9).fading(Fading.onOff(0.1, 0.3), Fading.none()).build();
    List<QueueState> states = scenario.queueStates(0);
    int[] chosen = new int[1];
    Scheduler scheduler = new Scheduler(scenario, Policy.named("queue-rate"), Ties.RANDOM, 1);
    scheduler.select(
        new int[] {
          states.indexOf(new QueueState(9, 0, true)), states.indexOf(new QueueState(3, 5, true)), 1
        },
        new int[] {0, 0, 1},
        chosen);
    assertThat(chosen).containsExactly(1);
    assertThatThrownBy(() -> scheduler.select(new int[] {10}, new int[] {1}, chosen))
        .isInstanceOf(InputException.class);
    assertThat(Policy.of("longest", (k, queue) -> queue).ranks(scenario))
        .isEqualTo(Policy.MAX_WEIGHT.ranks(scenario));
  }
}
