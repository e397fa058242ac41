package whittle.internal.engine.users;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import whittle.Fixtures;
import whittle.internal.engine.Ledger;
import whittle.internal.engine.Setup;
import whittle.internal.selection.Discipline;
import whittle.model.ArrivalLaw;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** The scalar engine counts every length, so it is the yardstick. */
class LumpingTest {
  private static final Setup REFERENCE = whittle(Scenario.builder());

  private static Setup setup(Scenario.Builder scenario, Policy policy, Ties ties, Start start) {
    return Setup.of(scenario.build().population(30_001), Discipline.of(policy, ties), start);
  }

  private static Setup whittle(Scenario.Builder scenario) {
    return setup(scenario, Policy.WHITTLE, Ties.RANDOM, Start.EMPTY);
  }

  static Stream<Setup> setups() {
    Policy gapped = Policy.of("gapped", (k, queue) -> queue == 0 ? 9 : queue / 4 % 3);
    return Stream.of(
        REFERENCE,
        // The cut-off lies so near its neighbour that it moves now and then.
        whittle(Scenario.builder().alpha(0.456)),
        whittle(Scenario.builder().alpha(0.492)),
        whittle(Scenario.builder().alpha(0.3)),
        whittle(Scenario.builder().alpha(0.95)),
        whittle(Scenario.builder().buffer(1_000)),
        whittle(Scenario.builder().rates(20, 30).buffer(10)),
        whittle(Scenario.builder().rates(40, 60).buffer(65)),
        whittle(Scenario.builder().arrivals(ArrivalLaw.poisson(2), ArrivalLaw.batch(9, 0.4))),
        setup(Scenario.builder(), Policy.WHITTLE, Ties.SHORTEST, Start.FULL),
        setup(Scenario.builder().alpha(0.3), Policy.WHITTLE, Ties.LONGEST, Start.FULL),
        setup(Scenario.builder(), Policy.MAX_WEIGHT, Ties.RANDOM, Start.EMPTY),
        setup(Scenario.builder(), gapped, Ties.RANDOM, Start.EMPTY));
  }

  @ParameterizedTest
  @MethodSource("setups")
  void changesNothingThatASlotRecords(Setup setup) throws IOException {
    Fixtures.assumeVectors();
    int lumpedSlots = 0;
    try (UsersEngine lumped = new UsersEngine(setup, 1, true, 1, 0);
        UsersEngine exact = new UsersEngine(setup, 1, false, 1, 0)) {
      Ledger ours = new Ledger(setup);
      Ledger theirs = new Ledger(setup);
      for (int slot = 1; slot <= 600; slot++) {
        lumped.step(ours);
        exact.step(theirs);
        lumpedSlots += lumped.lumpedCounts().distance(1, exact.occupancy()) > 0 ? 1 : 0;
        assertThat(entries(ours, setup)).isEqualTo(entries(theirs, setup));
        for (int k = 0; slot % 200 == 0 && k < 2; k++) {
          assertThat(lumped.occupancy().cells(k).toArray())
              .isEqualTo(exact.occupancy().cells(k).toArray());
          assertThat(lumped.states(k)).isEqualTo(exact.states(k));
        }
      }
    }
    assumeTrue(
        lumpedSlots > 0 || setup.equals(REFERENCE), "no counts were lumped at this vector width");
    assertThat(lumpedSlots).isPositive();
  }

  private static List<Object> entries(Ledger ledger, Setup setup) {
    return List.of(
        ledger.cost(),
        ledger.regret(),
        IntStream.range(0, setup.models().size())
            .mapToObj(
                k ->
                    List.of(
                        ledger.classCost(k),
                        ledger.sent(k),
                        ledger.dropped(k),
                        ledger.served(k, state -> true),
                        ledger.served(k, state -> state == 0)))
            .toList());
  }

  @Test
  void theReferenceNeedsFiveKnotsUntilItsCutoffMoves() {
    Setup setup = setup(Scenario.builder(), Policy.WHITTLE, Ties.RANDOM, Start.FIXED_POINT);
    Lumping lumping = new Lumping(setup, true);
    assertThat(lumping.knots(0)).isNull();
    for (int slot = 0; slot < 20; slot++) {
      assertThat(lumping.accepts(setup.start())).isTrue();
    }
    assertThat(lumping.knots(0)).containsExactly(3, 4, 5, 50, 50);
    assertThat(lumping.knots(1)).containsExactly(4, 5, 6, 10, 50);
    assertThat(lumping.accepts(whittle(Scenario.builder()).start())).isFalse();
    assertThat(lumping.knots(0)).isNull();
  }
}
