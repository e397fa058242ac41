package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.assertAgrees;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.model.Arm;
import whittle.model.Fading;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.QueueState;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;
import whittle.policy.Scheduler;
import whittle.spi.Context;
import whittle.spi.CountsPolicy;

class OwnPoliciesTest {
  private static final Population SMALL = REFERENCE.population(20);

  @ParameterizedTest
  @ValueSource(strings = {"queues", "overload", "fading", "arm", "arm, at most"})
  void whittleByHandHasTheExactCostAndGap(String name) {
    Population population = WhittleByHand.scenario(name).population(4);
    Ties ties = WhittleByHand.ties(population.scenario());
    double exact = Analysis.exactCost(population, Policy.WHITTLE, ties);
    assertThat(Analysis.exactCost(population, WhittleByHand.ON_COUNTS, ties))
        .isCloseTo(exact, within(1e-8));
    Simulation.Builder builder = Simulation.builder().ties(ties).slots(60_000);
    for (Simulation simulation :
        List.of(
            builder.policy(WhittleByHand.ON_COUNTS).engine(EngineType.COUNTS).build(),
            builder.engine(EngineType.USERS).build(),
            builder.policy(WhittleByHand.ON_SCORES).build())) {
      SimulationResult result = simulation.run(population);
      assertAgrees(result.cost(), exact, 0);
      assertAgrees(result.gap().orElseThrow(), exact - result.bound(), 0);
    }
  }

  @Test
  void onTheReferenceScenarioEachKindHasTheBuiltInsCostAndGap() {
    Population population = REFERENCE.population(500);
    Simulation.Builder builder = Simulation.builder().ties(Ties.LONGEST).slots(30_000);
    SimulationResult builtIn = builder.build().run(population);
    for (Policy policy : List.of(WhittleByHand.ON_COUNTS, WhittleByHand.ON_SCORES)) {
      SimulationResult own = builder.policy(policy).seed(2).build().run(population);
      assertAgrees(own.cost(), builtIn.cost().mean(), builtIn.cost().stderr());
      assertAgrees(
          own.gap().orElseThrow(),
          builtIn.gap().orElseThrow().mean(),
          builtIn.gap().orElseThrow().stderr());
    }
  }

  @Test
  void aCountsPolicyRunsAtATrillionUsers() {
    SimulationResult result =
        Simulation.builder()
            .policy(WhittleByHand.ON_COUNTS)
            .slots(2_000)
            .build()
            .run(REFERENCE.population(1_000_000_000_000L));
    assertThat(result.engine()).isEqualTo(EngineType.COUNTS);
    assertThat(result.settled()).isTrue();
    assertAgrees(result.cost(), 4.55, 0, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"queues", "overload", "fading", "arm", "arm, at most", "cycle"})
  void aMemorylessPolicyHasTheBuiltInsFluidLimit(String name) {
    Scenario scenario =
        name.equals("cycle")
            ? TestArms.scenario(Fixtures.arm("three-states"), 0.4)
            : WhittleByHand.scenario(name);
    Ties ties = WhittleByHand.ties(scenario);
    FluidResult builtIn = Analysis.fluid(scenario, Policy.WHITTLE, ties, Start.FULL, 0.05);
    FluidResult own = Analysis.fluid(scenario, WhittleByHand.ON_COUNTS, ties, Start.FULL, 0.05);
    assertThat(own.cost()).isCloseTo(builtIn.cost(), within(1e-7));
    assertThat(own.period()).isPresent().isEqualTo(builtIn.period());
    assertThat(own.convergenceRate()).isEmpty();
    assertThat(own.hittingTime()).isEqualTo(builtIn.hittingTime());
  }

  @Test
  void onlyAMemorylessPolicyGetsAVerdictAndAnExactCost() {
    Policy undeclared = Policy.ofCounts("mine", context -> WhittleByHand.onCounts(REFERENCE));
    Simulation.Builder builder = Simulation.builder().slots(400);
    assertThat(
            builder
                .policy(WhittleByHand.ON_COUNTS)
                .build()
                .converge(REFERENCE, 0.05, 10_000, 1_000_000)
                .verdict())
        .isEqualTo(ConvergenceResult.Verdict.CONVERGES);
    assertThat(
            builder
                .policy(undeclared)
                .build()
                .converge(REFERENCE, 0.05, 10_000, 1_000_000)
                .verdict())
        .isEqualTo(ConvergenceResult.Verdict.UNDECIDED);
    assertThatThrownBy(() -> Analysis.exactCost(REFERENCE.population(2), undeclared, Ties.RANDOM))
        .hasMessageContainingAll("mine", "MemorylessPolicy");
    assertThatThrownBy(() -> Analysis.fluid(REFERENCE, undeclared, Ties.RANDOM, Start.EMPTY, 0.05))
        .hasMessageContaining("MemorylessPolicy");
    assertThatThrownBy(() -> new Scheduler(REFERENCE, undeclared, Ties.RANDOM, 1))
        .hasMessageContaining("has ranks");
  }

  @Test
  void aPolicyThatIsNotAsMemorylessAsItSaysGetsNoExactCost() {
    Population two = TestArms.scenario(Fixtures.arm("three-states"), 0.5).population(2);
    Policy bySlot =
        Policy.ofMemoryless(
            "mine",
            context -> (slot, channels, counts, served) -> serveFrom(slot % 3, counts, served));
    Policy byChance =
        Policy.ofMemoryless(
            "mine",
            context ->
                (slot, channels, counts, served) ->
                    serveFrom(context.random().nextInt(3), counts, served));
    assertThatThrownBy(() -> Analysis.exactCost(two, bySlot, Ties.RANDOM))
        .hasMessageContainingAll("mine", "two answers");
    assertThatThrownBy(() -> Analysis.exactCost(two, byChance, Ties.RANDOM))
        .hasMessageContainingAll("mine", "draws random numbers");
  }

  private static void serveFrom(long first, long[][] counts, long[][] served) {
    int state = (int) first;
    while (counts[0][state % 3] == 0) {
      state++;
    }
    served[0][state % 3] = 1;
  }

  static Stream<Arguments> wrongCounts() {
    return Stream.of(
        wrong(
            "it serves 20 users on 10 channels",
            (slot, channels, counts, served) -> Arrays.setAll(served, k -> counts[k])),
        wrong(
            "it serves 0 users on 10 channels; fill them all",
            (slot, channels, counts, served) -> {}),
        wrong(
            "served[1][50] is 10, and that cell holds 0 users",
            (slot, channels, counts, served) -> served[1][50] = counts[1][50] = 10),
        wrong("served[0][0] is -1", (slot, channels, counts, served) -> served[0][0] = -1),
        wrong(
            "served[1] must have an entry for each of 51 states",
            (slot, channels, counts, served) -> served[1] = new long[3]),
        wrong("served[0] must have", (slot, channels, counts, served) -> served[0] = null),
        wrong(
            "it threw java.lang.ArrayIndexOutOfBoundsException",
            (slot, channels, counts, served) -> served[2][0] = 1),
        wrong(
            "it threw java.lang.AssertionError: oops",
            (slot, channels, counts, served) -> {
              throw new AssertionError("oops");
            }));
  }

  private static Arguments wrong(String cause, CountsPolicy answer) {
    return Arguments.of(cause, answer);
  }

  @ParameterizedTest
  @MethodSource("wrongCounts")
  void aWrongAnswerOnCountsIsNamed(String cause, CountsPolicy answer) {
    CountsPolicy right = WhittleByHand.onCounts(REFERENCE);
    Policy policy =
        Policy.ofCounts(
            "mine",
            context ->
                (slot, channels, counts, served) ->
                    (slot == 7 ? answer : right).serve(slot, channels, counts, served));
    for (EngineType engine : List.of(EngineType.USERS, EngineType.COUNTS)) {
      assertThatThrownBy(
              () ->
                  Simulation.builder()
                      .policy(policy)
                      .engine(engine)
                      .replications(3)
                      .build()
                      .run(SMALL))
          .isInstanceOf(InputException.class)
          .hasMessageStartingWith("policy: mine, in slot 7: " + cause);
    }
  }

  @ParameterizedTest
  @CsvSource({"NaN, 20, 19", "NaN, 200, 70", "Infinity, 200, 0", "-Infinity, 200, 199"})
  void aScoreThatIsNotFiniteIsNamed(double score, int users, int user) {
    Policy policy =
        Policy.ofScores(
            "mine",
            context -> (slot, states, served, scores) -> scores[user] = slot == 7 ? score : 1);
    assertThatThrownBy(
            () -> Simulation.builder().policy(policy).build().run(REFERENCE.population(users)))
        .hasMessage(
            "policy: mine, in slot 7: scores[%d] is %s; a score must be finite", user, score);
  }

  @Test
  void whatAPolicyThrowsIsKeptAsTheCause() {
    RuntimeException mine = new IllegalStateException("oops");
    Simulation.Builder builder = Simulation.builder();
    assertThatThrownBy(
            () ->
                builder
                    .policy(
                        Policy.ofScores(
                            "mine",
                            context ->
                                (slot, states, served, scores) -> {
                                  throw mine;
                                }))
                    .build()
                    .run(SMALL))
        .hasMessageContainingAll("mine, in slot 0", "oops")
        .hasCauseReference(mine);
    assertThatThrownBy(
            () ->
                builder
                    .policy(
                        Policy.ofCounts(
                            "mine",
                            context -> {
                              throw mine;
                            }))
                    .build()
                    .run(SMALL))
        .hasMessageContainingAll("mine, before slot 0", "oops");
    assertThatThrownBy(
            () -> builder.policy(Policy.ofScores("mine", context -> null)).build().run(SMALL))
        .hasMessageContaining("null");
  }

  @Test
  void aScorePolicySeesItsLastScoresAndWhoWasServed() {
    Policy copy =
        Policy.ofScores(
            "copy",
            context ->
                (slot, states, served, scores) -> {
                  // The same order as round-robin's, below 0. Spoiling the inputs must change
                  // nothing.
                  Arrays.setAll(
                      scores, user -> served[user] == 1 || slot == 0 ? -1e6 : scores[user] + 1);
                  Arrays.fill(states, -1);
                  Arrays.fill(served, (byte) 9);
                });
    Simulation.Builder builder = Simulation.builder().ties(Ties.LONGEST).slots(300);
    Population population = REFERENCE.population(301, 130);
    assertThat(builder.policy(copy).build().run(population).cost())
        .isEqualTo(builder.policy(Policy.named("round-robin")).build().run(population).cost());
  }

  @Test
  void theContextHoldsTheBoundsSolution() {
    List<Context> seen = new ArrayList<>();
    Simulation.builder()
        .policy(
            Policy.ofCounts(
                "mine",
                context -> {
                  seen.add(context);
                  return WhittleByHand.onCounts(REFERENCE);
                }))
        .slots(1)
        .build()
        .run(REFERENCE.population(4));
    BoundResult bound = Analysis.relaxed(REFERENCE, Ties.RANDOM);
    assertThat(seen).hasSize(1);
    Context context = seen.get(0);
    assertThat(context.classes()).containsExactly(0, 0, 1, 1);
    assertThat(context.price()).isEqualTo(10);
    assertThat(context.distribution()[1]).isEqualTo(bound.classes().get(1).distribution());
    assertThat(context.serviceChances()[0][0]).isZero();
    assertThat(context.serviceChances()[0][5]).isOne();
    assertThat(context.advantages()[0][0]).isEqualTo(-10);
  }

  @ParameterizedTest
  @CsvSource({"true, 1, 200000", "true, 5, 100", "false, 1, 200000", "false, 5, 100"})
  void threadsChangeNoNumber(boolean scored, int replications, int users) {
    Policy policy =
        scored
            ? Policy.ofScores(
                "noisy",
                context ->
                    (slot, states, served, scores) ->
                        Arrays.setAll(
                            scores,
                            user -> scores[user] / 2 + states[user] - context.random().nextInt(9)))
            : Policy.ofCounts(
                "noisy",
                context ->
                    (slot, channels, counts, served) -> {
                      long left = channels;
                      int first = context.random().nextInt(2);
                      for (int cell = 101; cell >= 0; cell--) {
                        int k = (cell + first) % 2;
                        served[k][cell / 2] = Math.min(left, counts[k][cell / 2]);
                        left -= served[k][cell / 2];
                      }
                    });
    Simulation.Builder builder =
        Simulation.builder()
            .policy(policy)
            .engine(EngineType.USERS)
            .kernel(KernelType.SCALAR)
            .replications(replications)
            .warmup(0)
            .slots(20);
    Population population = REFERENCE.population(users);
    SimulationResult alone = builder.threads(1).build().run(population);
    assertThat(builder.threads(3).build().run(population).classes()).isEqualTo(alone.classes());
    assertThat(builder.seed(2).build().run(population).cost().mean())
        .isNotEqualTo(alone.cost().mean());
  }

  /**
   * In overload, queues hold more batches than the policy has room for at first, and drop packets.
   */
  @ParameterizedTest
  @CsvSource({"0.5, EMPTY", "0.1, EMPTY", "0.4, FULL"})
  void oldestFirstScoresAsAListOfPacketsWould(double alpha, Start start) {
    Scenario scenario =
        Scenario.builder().rates(3).buffer(30).alpha(alpha).fading(Fading.onOff(0.1, 0.4)).build();
    List<QueueState> meaning = scenario.queueStates(0);
    Policy plain =
        Policy.ofScores(
            "plain",
            context -> {
              List<ArrayDeque<Long>> queues =
                  Stream.generate(ArrayDeque<Long>::new).limit(30).toList();
              int[] rates = new int[30];
              return (slot, states, served, scores) -> {
                for (int user = 0; user < states.length; user++) {
                  ArrayDeque<Long> queue = queues.get(user);
                  for (int sent = 0; sent < served[user] * rates[user]; sent++) {
                    queue.poll();
                  }
                  while (queue.size() < meaning.get(states[user]).queue()) {
                    queue.add(slot);
                  }
                  rates[user] = meaning.get(states[user]).rate();
                  scores[user] = queue.isEmpty() ? -1e9 : -queue.peek();
                }
              };
            });
    Simulation.Builder builder = Simulation.builder().start(start).warmup(0).slots(2_000);
    assertThat(
            builder
                .policy(Policy.named("oldest-first"))
                .build()
                .run(scenario.population(30))
                .cost())
        .isEqualTo(builder.policy(plain).build().run(scenario.population(30)).cost());
  }

  @Test
  void maxWeightRanksAnArmByItsCostOfIdling() {
    double[] idle = {2, -1, 5, 2};
    Arm arm =
        TestArms.of(4, (from, served, to) -> 0.25, (state, served) -> served ? state : idle[state]);
    assertThat(Policy.MAX_WEIGHT.ranks(TestArms.scenario(arm, 0.5))[0]).containsExactly(1, 0, 2, 1);
  }
}
