package whittle.internal.engine.users;

import static org.assertj.core.api.Assertions.assertThat;
import static whittle.Fixtures.assertFollows;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.KernelLevel;
import whittle.internal.kernel.Lanes;
import whittle.internal.random.Streams;
import whittle.internal.selection.Chunk;
import whittle.internal.selection.Discipline;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Scenario;
import whittle.model.Start;
import whittle.model.Ties;
import whittle.policy.Policy;

class MoverTest {
  private static Setup setup(Scenario.Builder scenario, int users) {
    return Setup.of(
        scenario.build().population(users),
        Discipline.of(Policy.MAX_WEIGHT, Ties.RANDOM),
        Start.EMPTY);
  }

  /** Without the rejection step, rate 1,000 would be 1.5% out and fail at once. */
  @ParameterizedTest
  @CsvSource({"1, 2", "50, 10", "1, 126", "200, 5", "1, 1000"})
  void arrivalsAreUniformAndNeighboursIndependent(int buffer, int rate) {
    SeededChunk seeded =
        SeededChunk.of(
                setup(Scenario.builder().rates(rate).buffer(buffer), 8192), 0, new Streams(1))
            .get(0);
    Lanes lanes = seeded.chunk().lanes;
    Kernel kernel = KernelLevel.SCALAR.create(lanes, buffer + 1);
    Workspace nobodyServed = new Workspace(1024, 1);
    long[] out = nobodyServed.draws.values;
    long[] values = new long[rate];
    long[] steps = new long[rate];
    for (int round = 0; round < 2_000; round++) {
      seeded.mover().move(seeded, kernel, nobodyServed);
      for (int user = 1; user < seeded.chunk().users; user++) {
        values[lanes.get(out, user)]++;
        steps[Math.floorMod(lanes.get(out, user) - lanes.get(out, user - 1), rate)]++;
      }
    }
    assertFollows(values, ArrivalLaw.uniform().probabilities(rate));
    assertFollows(steps, ArrivalLaw.uniform().probabilities(rate));
  }

  static Stream<Scenario.Builder> twoPhases() {
    return Stream.of(
        Scenario.builder().rates(10).buffer(20).fading(Fading.onOff(0.1, 0.3)),
        Scenario.builder().rates(100).buffer(63).fading(Fading.onOff(0.5, 0.01)),
        Scenario.builder().rates(3).buffer(1).bursts(Bursts.onOff(0.2, 0.2)),
        Scenario.builder()
            .rates(4)
            .buffer(40)
            .arrivals(ArrivalLaw.geometric(3))
            .bursts(Bursts.onOff(0.05, 0.4)));
  }

  @ParameterizedTest
  @MethodSource("twoPhases")
  void twoPhasesMoveJustAsTheTablesWould(Scenario.Builder scenario) {
    Setup setup = setup(scenario, 5_003);
    SeededChunk fast = SeededChunk.of(setup, 0, new Streams(1)).get(0);
    SeededChunk plain = SeededChunk.of(setup, 0, new Streams(1)).get(0);
    assertThat(fast.mover()).isInstanceOf(TwoPhaseMover.class);
    Mover tables = new TableMover(setup.laws().get(0));
    Kernel kernel = KernelLevel.SCALAR.create(Lanes.BYTES, 128);
    Workspace space = new Workspace(1024, 1);
    for (int slot = 0; slot < 200; slot++) {
      System.arraycopy(new Streams(slot).state(1024), 0, space.mask.toFill(127), 0, 1024);
      space.dropped[0] = 0;
      fast.mover().move(fast, kernel, space);
      long dropped = space.dropped[0];
      tables.move(plain, kernel, space);
      assertThat(space.dropped[0] - dropped).isEqualTo(dropped);
      assertThat(statesOf(fast.chunk())).isEqualTo(statesOf(plain.chunk()));
    }
  }

  private static int[] statesOf(Chunk chunk) {
    return IntStream.range(0, chunk.states.length() * Long.BYTES).map(chunk::state).toArray();
  }
}
