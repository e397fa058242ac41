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
import whittle.internal.kernel.Bins;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Occupancy;
import whittle.model.ArrivalLaw;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

/** The scalar engine counts every length, so it is the yardstick. */
class BinningTest {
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
    int binnedSlots = 0;
    try (UsersEngine binned =
            new UsersEngine(setup, 1, new UsersEngine.Options(true, 1, 0, false));
        UsersEngine exact =
            new UsersEngine(setup, 1, new UsersEngine.Options(false, 1, 0, false))) {
      Ledger ours = new Ledger(setup);
      Ledger theirs = new Ledger(setup);
      for (int slot = 1; slot <= 600; slot++) {
        binned.step(ours);
        exact.step(theirs);
        binnedSlots += binned.binnedCounts().distance(1, exact.occupancy()) > 0 ? 1 : 0;
        assertThat(entries(ours, setup)).isEqualTo(entries(theirs, setup));
        for (int k = 0; slot % 200 == 0 && k < 2; k++) {
          assertThat(binned.occupancy().cells(k).toArray())
              .isEqualTo(exact.occupancy().cells(k).toArray());
          assertThat(binned.states(k)).isEqualTo(exact.states(k));
        }
      }
    }
    assumeTrue(
        binnedSlots > 0 || setup.equals(REFERENCE), "no counts were binned at this vector width");
    assertThat(binnedSlots).isPositive();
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
  void theReferenceNeedsFiveBinEdgesUntilItsCutoffMoves() {
    Setup setup = setup(Scenario.builder(), Policy.WHITTLE, Ties.RANDOM, Start.FIXED_POINT);
    Binning binning = new Binning(setup, true);
    assertThat(binning.bins(0)).isSameAs(Bins.EXACT);
    for (int slot = 0; slot < 20; slot++) {
      assertThat(binning.cutoffLeftBins(setup.start())).isFalse();
    }
    assertThat(IntStream.range(0, Bins.EDGES).map(binning.bins(0)::edge))
        .containsExactly(3, 4, 5, 50, 50);
    assertThat(IntStream.range(0, Bins.EDGES).map(binning.bins(1)::edge))
        .containsExactly(4, 5, 6, 10, 50);
    assertThat(binning.cutoffLeftBins(whittle(Scenario.builder()).start())).isTrue();
    assertThat(binning.bins(0)).isSameAs(Bins.EXACT);
  }

  @Test
  void askingForTheOccupancyChangesNothing() throws IOException {
    Fixtures.assumeVectors();
    try (UsersEngine engine =
        new UsersEngine(REFERENCE, 1, new UsersEngine.Options(true, 1, 0, false))) {
      Ledger ledger = new Ledger(REFERENCE);
      IntStream.range(0, 100).forEach(slot -> engine.step(ledger));
      Occupancy binned = engine.binnedCounts().copy();
      assertThat(engine.occupancy().distance(1, binned)).isPositive();
      assertThat(engine.binnedCounts().distance(1, binned)).isZero();
    }
  }
}
