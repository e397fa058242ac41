package whittle.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static whittle.Fixtures.bytesAllocated;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.internal.random.Streams;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.MaskSelector;
import whittle.internal.selection.RankTable;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.model.Ties;

/** The scheduler's form for packed states. */
class MaskTest {
  private static final Scenario LONG = Scenario.builder().rates(3, 5, 10).buffer(300).build();

  @Test
  void servesExactlyTheTopMOnBothKernelsAndWidths() throws IOException {
    Fixtures.assumeVectors();
    Random random = new Random(1);
    Policy jumbled = Policy.of("jumbled", (k, queue) -> (queue * 7 + k) % 5);
    for (int trial = 0; trial < 150; trial++) {
      RankTable table =
          Discipline.of(
                  List.of(Policy.WHITTLE, Policy.RANDOM, jumbled).get(trial % 3),
                  Ties.values()[random.nextInt(3)])
              .ranks(LONG);
      int[] sizes = random.ints(3, 0, random.nextBoolean() ? 5 : 20_000).toArray();
      int[] classes =
          IntStream.range(0, 3).flatMap(k -> IntStream.range(0, sizes[k]).map(user -> k)).toArray();
      int limit = new int[] {1, 9, 60, 128, 301}[random.nextInt(5)];
      short[] shorts = new short[classes.length];
      byte[] bytes = new byte[classes.length];
      for (int user = 0; user < classes.length; user++) {
        shorts[user] = (short) random.nextInt(limit);
        bytes[user] = (byte) shorts[user];
      }
      int channels =
          random.nextInt(4) == 0
              ? random.nextInt(2) * classes.length
              : random.nextInt(classes.length + 1);
      byte[] expected = new byte[classes.length];
      new MaskSelector(table, new Streams(trial).next()).select(shorts, sizes, channels, expected);
      int[] served =
          IntStream.range(0, classes.length)
              .filter(user -> expected[user] == 1)
              .map(user -> table.ranks()[classes[user]][shorts[user]])
              .sorted()
              .toArray();
      assertThat(served)
          .isEqualTo(
              IntStream.range(0, classes.length)
                  .map(user -> table.ranks()[classes[user]][shorts[user]])
                  .sorted()
                  .skip(classes.length - channels)
                  .toArray());
      for (int form = 0; form < (limit <= 128 ? 3 : 1); form++) {
        byte[] mask = new byte[classes.length];
        Arrays.fill(mask, (byte) 9);
        MaskSelector selector = new MaskSelector(table, new Streams(trial).next());
        if (form < 2) {
          assertThat(selector.useVectors()).isTrue();
        }
        if (form == 0) {
          selector.select(shorts, sizes, channels, mask);
        } else {
          selector.select(bytes, sizes, channels, mask);
        }
        assertThat(Arrays.mismatch(mask, expected)).isEqualTo(-1);
      }
    }
  }

  @Test
  void tiedUsersHaveEqualChancesAndACallAllocatesNothing() {
    MaskSelector selector =
        new MaskSelector(
            Discipline.of(Policy.RANDOM, Ties.RANDOM).ranks(LONG), new Streams(1).next());
    byte[] states = new byte[300];
    IntStream.range(0, 300).forEach(user -> states[user] = (byte) (user % 3));
    int[] sizes = {150, 0, 150};
    byte[] mask = new byte[300];
    int[] times = new int[300];
    int trials = 20_000;
    selector.select(states, sizes, 90, mask);
    assertThat(
            bytesAllocated(
                trials,
                () -> {
                  selector.select(states, sizes, 90, mask);
                  for (int user = 0; user < 300; user++) {
                    times[user] += mask[user];
                  }
                }))
        .isLessThan(trials);
    Arrays.stream(times)
        .forEach(
            each ->
                assertThat((double) each)
                    .isCloseTo(0.3 * trials, within(4.5 * Math.sqrt(0.21 * trials))));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLongUseStartsNoThreadAndAllocatesNothing(boolean prepared) throws IOException {
    Scheduler scheduler = new Scheduler(Fixtures.REFERENCE, Policy.WHITTLE, Ties.RANDOM, 1);
    if (prepared) {
      Fixtures.assumeVectors();
      assertThat(scheduler.prepare()).isTrue();
    }
    byte[] states = new byte[1_000_000];
    Random random = new Random(1);
    IntStream.range(0, states.length).forEach(user -> states[user] = (byte) random.nextInt(14));
    int[] sizes = {500_000, 500_000};
    byte[] mask = new byte[states.length];
    Runnable call = () -> scheduler.select(states, sizes, 400_000, mask);
    bytesAllocated(prepared ? 300 : 1, call);
    long started = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
    assertThat(bytesAllocated(200, call)).isLessThan(200);
    assertThat(ManagementFactory.getThreadMXBean().getTotalStartedThreadCount()).isEqualTo(started);
  }

  @ParameterizedTest
  @CsvSource({"0, 51", "0, 64", "700, -1", "700, 127", "999, 51", "999, -128"})
  void aStateOutOfRangeIsNamedAndSpoilsNoLaterCall(int user, byte state) {
    Scheduler scheduler = new Scheduler(Fixtures.REFERENCE, Policy.WHITTLE, Ties.RANDOM, 1);
    byte[] states = new byte[1_000];
    byte[] mask = new byte[1_000];
    states[user] = state;
    assertThatThrownBy(() -> scheduler.select(states, new int[] {500, 500}, 1, mask))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("user " + user + " has " + state);
    assertThatThrownBy(() -> scheduler.select(states, new int[] {500, 499}, 1, mask))
        .isInstanceOf(InputException.class);
    states[user] = 3;
    scheduler.select(states, new int[] {500, 500}, 1, mask);
    assertThat(IntStream.range(0, 1_000).filter(each -> mask[each] == 1)).containsExactly(user);
  }
}
