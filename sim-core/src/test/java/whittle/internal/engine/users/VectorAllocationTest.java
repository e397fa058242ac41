package whittle.internal.engine.users;

import static org.assertj.core.api.Assertions.assertThat;
import static whittle.Fixtures.bytesAllocated;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import whittle.AnotherJvm;
import whittle.Fixtures;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Discipline;
import whittle.model.ArrivalLaw;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** A study runs unlike scenarios in one JVM, and C2 compiles each with the others' profiles. */
@Tag("slow")
class VectorAllocationTest {
  private static final long USER_SLOTS = 100_000_000;
  private static final int LEAST_ROUNDS = 30;

  /** The rounds past the least are for a machine on which C2 is slow. */
  private static final int MOST_ROUNDS = 300;

  public static void main(String[] args) {
    // With few chunks, a slot grows hot as soon as its passes do, and C2 tries to inline them all.
    run(Scenario.builder(), 10_000, Policy.WHITTLE);
    for (Scenario.Builder scenario :
        List.of(
            Scenario.builder().rates(20, 30).buffer(10),
            Scenario.builder(),
            Scenario.builder().arrivals(ArrivalLaw.poisson(2), ArrivalLaw.poisson(4.5)),
            Scenario.builder().buffer(1_000),
            Scenario.builder().alpha(0.3))) {
      run(scenario, 1_000_000, Policy.WHITTLE);
    }
    run(Scenario.builder(), 1_000_000, Policy.RANDOM);
  }

  private static void run(Scenario.Builder scenario, long users, Policy policy) {
    Setup setup =
        Setup.of(
            scenario.build().population(users), Discipline.of(policy, Ties.RANDOM), Start.EMPTY);
    UsersEngine.kernelProviders(setup.models())
        .forEach(provider -> assertThat(provider.await()).isEmpty());
    Ledger ledger = new Ledger(setup);
    int slots = (int) (USER_SLOTS / users);
    try (UsersEngine engine =
        new UsersEngine(setup, 1, new UsersEngine.Options(true, 1, 0, false))) {
      long bytes = 0;
      for (int round = 0; round < LEAST_ROUNDS || (bytes > 0 && round < MOST_ROUNDS); round++) {
        bytes = bytesAllocated(slots, () -> engine.step(ledger));
      }
      System.out.println(bytes / slots);
    }
  }

  @Test
  void theLastSlotsOfEachScenarioAllocateNothing() throws Exception {
    Fixtures.assumeVectors();
    assertThat(
            AnotherJvm.run(VectorAllocationTest.class, "--add-modules=jdk.incubator.vector")
                .lines())
        .containsExactly("0", "0", "0", "0", "0", "0", "0");
  }
}
