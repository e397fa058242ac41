package whittle.internal.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.markov.Chain;
import whittle.model.Scenario;

class UniformIndexTest {
  private static Ratio fraction(String text) {
    String[] parts = (text + "/1").split("/");
    return new Ratio(new BigInteger(parts[0]), new BigInteger(parts[1]));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/thresholds.csv", numLinesToSkip = 1)
  void thresholdsMatchTheReferenceExactly(
      int rate, int buffer, int threshold, String mean, String idle) {
    Thresholds thresholds = new Thresholds(rate, buffer);
    assertThat(thresholds.meanQueue(threshold)).isEqualByComparingTo(fraction(mean));
    assertThat(thresholds.idleFraction(threshold)).isEqualByComparingTo(fraction(idle));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/index.csv", numLinesToSkip = 1)
  void indexMatchesTheReferenceExactly(int rate, int buffer, int queue, String index) {
    assertThat(UniformIndex.of(rate, buffer)[queue]).isEqualByComparingTo(fraction(index));
  }

  @Test
  void closedFormsEqualTheHull() {
    for (int rate = 2; rate <= 16; rate++) {
      for (int buffer = 1; buffer <= rate * rate / 2 + 2 * rate; buffer++) {
        Ratio[] hull = UniformIndex.hull(rate, buffer);
        for (int queue = 0; queue <= buffer; queue++) {
          if (buffer >= 2 * rate) {
            assertThat(UniformIndex.closedForm(rate, buffer)[queue])
                .isEqualByComparingTo(hull[queue]);
          } else if (buffer < rate) {
            assertThat(slope(new Thresholds(rate, buffer), queue))
                .isEqualByComparingTo(hull[queue]);
          }
        }
      }
    }
  }

  private static Ratio slope(Thresholds thresholds, int n) {
    return thresholds
        .meanQueue(n)
        .minus(thresholds.meanQueue(n - 1))
        .over(thresholds.idleFraction(n).minus(thresholds.idleFraction(n - 1)));
  }

  @Test
  void stationaryLawsSolveTheChainInEveryRegime() {
    for (int rate = 2; rate <= 9; rate++) {
      for (int buffer = 1; buffer <= 3 * rate; buffer++) {
        Dynamics arm =
            ClassModel.of(Scenario.builder().rates(rate).buffer(buffer).build()).get(0).arm();
        Thresholds thresholds = new Thresholds(rate, buffer);
        for (int threshold = -1; threshold <= buffer; threshold++) {
          boolean[] served = new boolean[buffer + 1];
          Arrays.fill(served, threshold + 1, buffer + 1, true);
          double[] law = Chain.law(arm.under(served), arm.start(false));
          assertThat(thresholds.law(threshold)).containsExactly(law, within(1e-13));
          assertThat(thresholds.meanQueue(threshold).doubleValue())
              .isCloseTo(
                  IntStream.range(0, law.length).mapToDouble(queue -> queue * law[queue]).sum(),
                  within(1e-12));
        }
      }
    }
  }

  @Test
  void equalFractionsGiveEqualDoublesHoweverLongTheirTerms() {
    BigInteger large = BigInteger.valueOf(7).pow(900);
    assertThat(new Ratio(large, large.multiply(BigInteger.valueOf(3))).doubleValue())
        .isEqualTo(1.0 / 3);
    assertThat(new Ratio(large.add(BigInteger.ONE), large)).isGreaterThan(Ratio.ONE);
  }
}
