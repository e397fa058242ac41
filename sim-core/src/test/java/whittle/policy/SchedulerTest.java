package whittle.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static whittle.Fixtures.REFERENCE;
import static whittle.Fixtures.assertFollows;
import static whittle.Fixtures.bytesAllocated;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.experiment.Analysis;
import whittle.model.InputException;
import whittle.model.Ties;

class SchedulerTest {
  private static final double[][] INDEX = Analysis.index(REFERENCE);
  private final Scheduler scheduler = new Scheduler(REFERENCE, Policy.WHITTLE, Ties.RANDOM, 1);

  @Property(seed = "1", tries = 300)
  void picksWhatASortWouldPick(@ForAll long seed, @ForAll Ties ties) {
    Random random = new Random(seed);
    int users = random.nextInt(300);
    int[] queues = random.ints(users, 0, 1 + random.nextInt(51)).toArray();
    int[] classes = random.ints(users, 0, 2).toArray();
    int[] chosen = new int[random.nextInt(users + 1)];
    new Scheduler(REFERENCE, Policy.WHITTLE, ties, seed).select(queues, classes, chosen);

    int sign = ties == Ties.RANDOM ? 0 : ties == Ties.LONGEST ? 1 : -1;
    Comparator<Integer> order =
        Comparator.<Integer>comparingDouble(user -> INDEX[classes[user]][queues[user]])
            .thenComparingInt(user -> sign * queues[user])
            .reversed();
    assertThat(chosen).doesNotHaveDuplicates();
    assertThat(Arrays.stream(chosen).boxed().sorted(order).toList())
        .usingElementComparator(order)
        .isEqualTo(IntStream.range(0, users).boxed().sorted(order).limit(chosen.length).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void everySubsetOfTiedUsersIsEquallyLikely(int channels) {
    long[] bySubset = new long[32];
    int[] chosen = new int[channels];
    for (int i = 0; i < 50_000; i++) {
      scheduler.select(new int[5], new int[5], chosen);
      bySubset[Arrays.stream(chosen).map(user -> 1 << user).sum()]++;
    }
    assertFollows(
        bySubset,
        IntStream.range(0, 32)
            .mapToDouble(set -> Integer.bitCount(set) == channels ? 0.1 : 0)
            .toArray());
  }

  @Test
  void aCallAllocatesNothing() {
    int[] queues = new Random(1).ints(1_000, 0, 12).toArray();
    int[] classes = new int[1_000];
    int[] chosen = new int[400];
    scheduler.select(queues, classes, chosen);
    assertThat(bytesAllocated(1_000, () -> scheduler.select(queues, classes, chosen)))
        .isLessThan(8 * 1_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 2_047, 2_048, 2_054})
  void aUserOutOfRangeIsNamed(int place) {
    for (int[] user : new int[][] {{0, 51}, {0, -1}, {2, 0}, {-1, 0}, {1, 1 << 30}}) {
      int[] classes = new int[2_055];
      int[] queues = new int[2_055];
      classes[place] = user[0];
      queues[place] = user[1];
      assertThatThrownBy(() -> scheduler.select(queues, classes, new int[1]))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("user " + place + " ");
    }
  }
}
