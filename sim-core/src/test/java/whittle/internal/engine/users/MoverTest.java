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
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Marks;
import whittle.internal.random.Streams;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.Strip;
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
    Block block =
        Block.of(setup(Scenario.builder().rates(rate).buffer(buffer), 8192), 0, new Streams(1))
            .get(0);
    Lanes lanes = block.strip().lanes;
    Kernel kernel = Kernels.create(false, lanes, buffer + 1);
    Marks nobody = new Marks(1024);
    long[] out = new long[2048];
    long[] scratch = out.clone();
    long[] values = new long[rate];
    long[] steps = new long[rate];
    for (int round = 0; round < 2_000; round++) {
      block.mover().move(block, nobody, kernel, out, scratch, null);
      for (int user = 1; user < block.strip().users; user++) {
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
    Block fast = Block.of(setup, 0, new Streams(1)).get(0);
    Block plain = Block.of(setup, 0, new Streams(1)).get(0);
    assertThat(fast.mover()).isInstanceOf(TwoPhaseMover.class);
    Mover tables = new TableMover(setup.laws().get(0));
    Kernel kernel = Kernels.create(false, Lanes.BYTES, 128);
    Marks marks = new Marks(1024);
    long[] luck = new long[2048];
    long[] scratch = luck.clone();
    for (int slot = 0; slot < 200; slot++) {
      System.arraycopy(new Streams(slot).state(1024), 0, marks.toFill(), 0, 1024);
      assertThat(fast.mover().move(fast, marks, kernel, luck, scratch, null))
          .isEqualTo(tables.move(plain, marks, kernel, luck, scratch, null));
      assertThat(statesOf(fast.strip())).isEqualTo(statesOf(plain.strip()));
    }
  }

  private static int[] statesOf(Strip strip) {
    return IntStream.range(0, strip.states.length() * Long.BYTES).map(strip::state).toArray();
  }
}
