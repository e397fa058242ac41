package whittle.internal.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopScoresTest {
  private static final double[] ODD = {
    0.0,
    -0.0,
    Double.MIN_VALUE,
    -Double.MIN_VALUE,
    Double.MAX_VALUE,
    -Double.MAX_VALUE,
    1,
    -1,
    1e300,
    1e-300
  };

  /**
   * One instance sees each kind for some slots, so that its bracket is sometimes right and
   * sometimes not.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 64, 1_001})
  void findsTheCutoffAndItsTiesAmongAnyFiniteScores(int users) {
    Random random = new Random(users);
    List<DoubleSupplier> kinds =
        List.of(
            random::nextGaussian,
            () -> random.nextInt(3) - 1.0,
            () -> ODD[random.nextInt(2)],
            () -> ODD[random.nextInt(ODD.length)],
            () -> -1e9 - random.nextInt(50) * Math.ulp(1e9),
            () -> Double.MAX_VALUE * (2 * random.nextDouble() - 1));
    TopScores top = new TopScores(users);
    byte[] chosen = new byte[users];
    for (int slot = 0; slot < 1_200; slot++) {
      double[] scores =
          DoubleStream.generate(kinds.get(slot / 50 % kinds.size())).limit(users).toArray();
      int places = slot < 600 ? (users + 1) / 2 : 1 + random.nextInt(users);
      double cutoff = Arrays.stream(scores).sorted().toArray()[users - places];
      int[] above = IntStream.range(0, users).filter(user -> scores[user] > cutoff).toArray();
      assertThat(top.select(scores, places, chosen) == cutoff).isTrue();
      assertThat(IntStream.range(0, users).filter(user -> chosen[user] != 0).toArray())
          .isEqualTo(above);
      assertThat(Arrays.copyOf(top.candidates(), top.candidateCount()))
          .isEqualTo(IntStream.range(0, users).filter(user -> scores[user] == cutoff).toArray());
      assertThat(top.placesLeft()).isEqualTo(places - above.length);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0, -0.0})
  void neitherZeroIsAboveTheOther(double floor) {
    byte[] chosen = new byte[4];
    TopScores.keepAbove(new double[] {0.0, -0.0, Double.MIN_VALUE, -1}, floor, chosen);
    assertThat(chosen).containsExactly(0, 0, 1, 0);
  }
}
