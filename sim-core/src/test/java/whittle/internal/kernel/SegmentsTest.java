package whittle.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import whittle.internal.random.DiscreteLaw;
import whittle.model.ArrivalLaw;

/** Reads the tables of each vector width as the vector loop does, for many more laws. */
class SegmentsTest {
  private static final int PREFIXES = 1 << DiscreteLaw.PREFIX_BITS;

  @ParameterizedTest
  @ValueSource(ints = {32, 64})
  void whateverTheTablesDecideIsTheLawsValue(int bytes) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      double[] weights = new double[2 + random.nextInt(trial % 2 == 0 ? 8 : 127)];
      // Whole prefixes put the steps on the ends of segments and pieces too.
      int grain = 1 << random.nextInt(16);
      for (int i = 0; i < grain; i++) {
        weights[(int) (weights.length * Math.pow(random.nextDouble(), 4))] += 1.0 / grain;
      }
      undecided(new DiscreteLaw(weights), bytes);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 64})
  void poissonDrawsAreNearlyAllDecided(int bytes) {
    for (double mean : new double[] {0.01, 2, 4.5}) {
      DiscreteLaw law = new DiscreteLaw(ArrivalLaw.poisson(mean).probabilities(2));
      assertThat(new ByteLaw(law).segments(bytes).haveFewSteps).isTrue();
      assertThat(undecided(law, bytes)).isLessThan(PREFIXES / 100);
    }
  }

  /** Checks the prefixes that are decided, and counts the others. */
  private static int undecided(DiscreteLaw law, int bytes) {
    Segments tables = new ByteLaw(law).segments(bytes);
    int length = PREFIXES / bytes;
    int undecided = 0;
    for (int prefix = 0; prefix < PREFIXES; prefix++) {
      int segment = prefix / length;
      int reached = prefix % length + (tables.steps[segment] & 0xFF);
      int piece = Math.min(prefix / (length / bytes), bytes - 1);
      byte value = (byte) ((tables.bases[segment] - reached / 128) ^ tables.tail[piece]);
      if (value < 0 || reached == 128) {
        undecided++;
      } else if (value != law.byPrefix(prefix)) {
        throw new AssertionError(value + " at " + prefix + ", not " + law.byPrefix(prefix));
      }
    }
    return undecided;
  }
}
