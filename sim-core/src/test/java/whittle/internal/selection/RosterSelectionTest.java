package whittle.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.Fixtures;
import whittle.internal.random.Streams;
import whittle.model.Roster;
import whittle.model.StandardArms;
import whittle.model.User;

class RosterSelectionTest {
  private final UniformRandomProvider random = new Streams(1).next();

  @ParameterizedTest
  @CsvSource({"1, 1", "20, 1", "20, 840", "300, 7", "5000, 2000000000"})
  void countingPicksWhatASortDoes(int users, int size) {
    TopRanks top = new TopRanks(users, random);
    byte[] chosen = new byte[users];
    for (int round = 0; round < 40; round++) {
      int spread = round % 2 == 0 ? size : Math.min(size, 50);
      int[] ranks =
          IntStream.generate(() -> size - 1 - random.nextInt(spread)).limit(users).toArray();
      int places = round < 2 ? round * users : random.nextInt(users + 1);
      top.select(ranks, size, places, chosen);
      assertThat(
              IntStream.range(0, users)
                  .filter(user -> chosen[user] == 1)
                  .map(user -> ranks[user])
                  .sorted()
                  .toArray())
          .isEqualTo(Arrays.stream(ranks).sorted().skip(users - places).toArray());
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 0", "64, 3, 0", "130, 1, 0", "130, 40, 25", "700, 100000, 0", "70, 5, 5"})
  void soDoesMovingTheCutOff(int users, int size, int lowestServed) {
    int[][] ranks =
        Stream.generate(() -> new int[] {random.nextInt(size), random.nextInt(size)})
            .limit(users)
            .toArray(int[][]::new);
    int channels = (users + 1) / 2;
    TwoStateRanks selector = selector(new RankTable(ranks, size, lowestServed), channels);
    long[] served = new long[(users + 63) / 64];
    for (int round = 0; round < 60; round++) {
      BitSet high = new BitSet();
      double chance = random.nextDouble();
      IntStream.range(0, users).filter(user -> random.nextDouble() < chance).forEach(high::set);
      IntUnaryOperator rank = user -> ranks[user][high.get(user) ? 1 : 0];
      int[] willing =
          IntStream.range(0, users)
              .map(rank)
              .filter(each -> each >= lowestServed)
              .sorted()
              .toArray();
      int count = selector.select(Arrays.copyOf(high.toLongArray(), served.length), served);
      assertThat(count).isEqualTo(Math.min(channels, willing.length));
      assertThat(BitSet.valueOf(served).stream().map(rank).sorted().toArray())
          .isEqualTo(Arrays.copyOfRange(willing, willing.length - count, willing.length));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void tiedUsersAreAUniformSubset(int channels) {
    TopRanks top = new TopRanks(5, random);
    TwoStateRanks bits = selector(new RankTable(new int[5][2], 1, 0), channels);
    long[][] counts = new long[2][32];
    byte[] chosen = new byte[5];
    long[] served = new long[1];
    for (int round = 0; round < 20_000; round++) {
      top.select(new int[5], 1, channels, chosen);
      counts[0][IntStream.range(0, 5).map(user -> chosen[user] << user).sum()]++;
      bits.select(new long[] {round % 32}, served);
      counts[1][(int) served[0]]++;
    }
    int[] subsets =
        IntStream.range(0, 32).filter(set -> Integer.bitCount(set) == channels).toArray();
    for (long[] each : counts) {
      long[] seen = Arrays.stream(subsets).mapToLong(set -> each[set]).toArray();
      assertThat(Arrays.stream(seen).sum()).isEqualTo(20_000);
      Fixtures.assertFollows(seen, DoubleStream.generate(() -> 0.1).limit(10).toArray());
    }
  }

  private TwoStateRanks selector(RankTable table, int channels) {
    Roster.Builder roster = Roster.builder();
    IntStream.range(0, table.ranks().length)
        .forEach(user -> roster.add(User.of(StandardArms.age(0.5, 2)).weight(user + 1)));
    return new TwoStateRanks(
        TwoStateRanks.Order.of(roster.build().population(channels), table), random);
  }
}
