package whittle.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.assertAgrees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.internal.series.Student;
import whittle.model.Arm;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.policy.Policy;
import whittle.policy.Scheduler;
import whittle.spi.CountsPolicy;

class StepperTest {
  private static final int BATCHES = 30;
  private static final int SLOTS = 2_000;

  /** Returns a slot of the Whittle policy, handed over in one of the three forms. */
  private static Runnable whittle(String form, Stepper stepper, Population population) {
    Scenario scenario = population.scenario();
    int users = (int) population.users();
    int[] classes =
        IntStream.range(0, users).map(user -> user < population.users(0) ? 0 : 1).toArray();
    int[] states = new int[users];
    if (form.equals("mask")) {
      Scheduler scheduler =
          new Scheduler(scenario, Policy.WHITTLE, WhittleByHand.ties(scenario), 5);
      int[] chosen = new int[(int) population.channels()];
      byte[] mask = new byte[users];
      return () -> {
        stepper.states(states);
        scheduler.select(states, classes, chosen);
        Arrays.fill(mask, (byte) 0);
        for (int i = 0; i < chosen.length && chosen[i] >= 0; i++) {
          mask[chosen[i]] = 1;
        }
        stepper.step(mask);
      };
    }
    if (form.equals("scores")) {
      double[][] index = Analysis.index(scenario);
      double[] scores = new double[users];
      return () -> {
        stepper.states(states);
        for (int user = 0; user < users; user++) {
          scores[user] = index[classes[user]][states[user]];
        }
        stepper.step(scores, 0);
      };
    }
    CountsPolicy policy = WhittleByHand.onCounts(scenario);
    long[][] counts = stepper.counts();
    long[][] served = Arrays.stream(counts).map(row -> new long[row.length]).toArray(long[][]::new);
    return () -> {
      stepper.counts(counts);
      policy.serve(stepper.slot(), population.channels(), counts, served);
      stepper.step(served);
    };
  }

  private static Stepper open(String form, Population population) {
    return Simulation.builder()
        .ties(WhittleByHand.ties(population.scenario()))
        .engine(form.equals("counts engine") ? EngineType.COUNTS : EngineType.AUTO)
        .kernel(KernelType.SCALAR)
        .build()
        .stepper(population);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mask", "scores", "counts", "counts engine"})
  void steppingWithWhittlesChoicesHasItsExactCostAndGap(String form) {
    for (String name : List.of("queues", "fading", "arm, at most")) {
      Population population = WhittleByHand.scenario(name).population(4);
      double exact =
          Analysis.exactCost(population, Policy.WHITTLE, WhittleByHand.ties(population.scenario()));
      double[] costs = new double[BATCHES + 1];
      double[] regrets = new double[BATCHES + 1];
      try (Stepper stepper = open(form, population)) {
        Runnable step = whittle(form, stepper, population);
        for (int slot = 0; slot < costs.length * SLOTS; slot++) {
          step.run();
          costs[slot / SLOTS] += stepper.cost() / SLOTS;
          regrets[slot / SLOTS] += stepper.regret() / SLOTS;
        }
      }
      assertAgrees(Student.ofSample(Arrays.copyOfRange(costs, 1, costs.length)), exact, 0);
      assertAgrees(
          Student.ofSample(Arrays.copyOfRange(regrets, 1, costs.length)),
          exact - Analysis.bound(population.scenario()),
          0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mask", "scores", "counts", "counts engine"})
  void aStepAllocatesNothing(String form) {
    Population population = REFERENCE.population(300);
    try (Stepper stepper = open(form, population)) {
      Runnable step = whittle(form, stepper, population);
      Fixtures.bytesAllocated(200, step);
      assertThat(Fixtures.bytesAllocated(1_000, step)).isLessThan(1_000);
    }
  }

  @ParameterizedTest
  @CsvSource({"mask, 50, 20001", "scores, 200, 20001", "counts, 50, 120001", "counts, 200, 13"})
  void eachUsersCostAndServiceAreThoseOfItsMove(String form, int buffer, int users) {
    Population population =
        Scenario.builder().weights(1, 3).buffer(buffer).build().population(users);
    int[] before = new Random(1).ints(users, 0, buffer + 1).toArray();
    int[] after = new int[users];
    double[] costs = new double[users];
    byte[] served = new byte[users];
    try (Stepper stepper = open(form, population)) {
      stepper.reset(3, before);
      stepper.states(after);
      assertThat(after).isEqualTo(before);
      whittle(form, stepper, population).run();
      stepper.states(after);
      stepper.costs(costs);
      stepper.served(served);
      assertThat(Arrays.stream(costs).average().orElseThrow())
          .isCloseTo(stepper.cost(), within(1e-9));
    }
    assertThat(IntStream.range(0, users).map(user -> served[user]).sum())
        .isEqualTo(population.channels());
    for (int user = 0; user < users; user++) {
      boolean first = user < population.users(0);
      int left = Math.max(0, before[user] - served[user] * (first ? 5 : 10));
      assertThat(costs[user]).isEqualTo(before[user] * (first ? 1.0 : 3.0));
      assertThat(after[user]).isBetween(left, left + (first ? 4 : 9));
    }
  }

  @Test
  void anArmsCostDependsOnItsAction() {
    Arm arm = Fixtures.arm("three-states");
    try (Stepper stepper =
        Simulation.builder().build().stepper(TestArms.scenario(arm, 0.5).population(2))) {
      double[] costs = new double[2];
      stepper.reset(1, new int[] {2, 1});
      stepper.step(new byte[] {0, 1});
      stepper.costs(costs);
      assertThat(costs).containsExactly(arm.cost(2, false), arm.cost(1, true));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"scores", "counts engine"})
  void aResetRepeatsTheRunOfItsSeed(String form) {
    Population population = REFERENCE.population(100);
    try (Stepper stepper = open(form, population)) {
      Runnable step = whittle(form, stepper, population);
      List<long[][]> ends = new ArrayList<>();
      for (long seed : new long[] {2, 1, 1}) {
        IntStream.range(0, 20).forEach(slot -> step.run());
        ends.add(stepper.counts());
        stepper.reset(seed);
      }
      assertThat(stepper.slot()).isZero();
      assertThat(ends.get(2)).isDeepEqualTo(ends.get(0)).isNotEqualTo(ends.get(1));
      stepper.reset(1, ends.get(1));
      assertThat(stepper.counts()).isDeepEqualTo(ends.get(1));
    }
  }

  @Test
  void aTrillionUsersStepByTheirCounts() {
    Population population = REFERENCE.population(1_000_000_000_000L);
    try (Stepper stepper = Simulation.builder().build().stepper(population)) {
      CountsPolicy policy = WhittleByHand.onCounts(REFERENCE);
      long[][] served = new long[2][51];
      while (stepper.slot() < 100) {
        policy.serve(stepper.slot(), population.channels(), stepper.counts(), served);
        stepper.step(served);
      }
      assertThat(stepper.cost()).isCloseTo(4.55, within(1e-4));
      assertThatThrownBy(() -> stepper.step(new byte[3]))
          .hasMessageContaining("keeps no single users");
    }
  }

  @Test
  void aWrongChoiceIsRefusedAndMovesNobody() {
    Stepper stepper = Simulation.builder().build().stepper(REFERENCE.population(10));
    assertThatThrownBy(stepper::cost).hasMessageContaining("no slot");
    assertThatThrownBy(() -> stepper.step(new byte[10]))
        .hasMessageContaining("in slot 0: it serves 0 users on 5 channels");
    assertThatThrownBy(() -> stepper.step(new byte[] {1, 1, 1, 1, 1, 0, 0, 0, 0, 1}))
        .hasMessageContaining("serves 6 users");
    assertThatThrownBy(() -> stepper.step(new byte[] {1, 1, 3, 0, 0, 0, 0, 0, 0, 0}))
        .hasMessageContaining("mask[2] is 3");
    assertThatThrownBy(() -> stepper.step(new byte[9]))
        .hasMessageContaining("9 entries given for 10 users");
    assertThatThrownBy(() -> stepper.step(new double[] {0, 0, 0, Double.NaN, 0, 0, 0, 0, 0, 0}))
        .hasMessageContaining("scores[3] is NaN");
    assertThatThrownBy(() -> stepper.step(new double[10], Double.NaN)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> stepper.step(new long[1][51]))
        .hasMessageContaining("1 rows for 2 classes");
    assertThatThrownBy(() -> stepper.reset(1, new int[] {0, 0, 0, 0, 0, 0, 0, 0, 0, 51}))
        .hasMessageContaining("user 9 has 51");
    assertThatThrownBy(() -> stepper.reset(1, new long[2][51])).hasMessageContaining("add up");
    stepper.step(new double[10]);
    long[][] afterMistakes = stepper.counts();
    stepper.reset(1);
    stepper.step(new double[10]);
    assertThat(stepper.counts()).isDeepEqualTo(afterMistakes);
    stepper.close();
    assertThatThrownBy(() -> stepper.step(new double[10])).hasMessageContaining("closed");
  }
}
