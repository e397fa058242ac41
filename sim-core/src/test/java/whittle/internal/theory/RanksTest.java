package whittle.internal.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RanksTest {
  @Test
  void valuesThatOneDoubleHidesAreStillToldApart() {
    Ratio third = Ratio.of(1, 3);
    Ratio more = third.plus(Ratio.of(new BigDecimal("1e-40")));
    assertThat(more.doubleValue()).isEqualTo(third.doubleValue());
    List<List<Ratio>> values =
        List.of(List.of(more, Ratio.ZERO), List.of(), List.of(Ratio.of(2, 6), third));
    int[][] ranks = Ranks.of(values);
    assertThat(ranks).isDeepEqualTo(new int[][] {{2, 0}, {}, {1, 1}});
    assertThat(Ranks.upTo(values, ranks, third)).isEqualTo(2);
  }

  @Test
  void quickRoundingIsTheExactOne() {
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      double digits =
          switch (i % 4) {
            case 0 -> random.nextGaussian();
            case 1 -> 10_000_000.5 + random.nextInt(90_000_000);
            case 2 -> 1 + 1e-7 * random.nextGaussian();
            default -> random.nextInt(100);
          };
      double value = digits * Math.pow(10, random.nextInt(30) - 20);
      assertThat(Ratio.rounded(value, 8))
          .isEqualByComparingTo(Ratio.of(new BigDecimal(value).round(new MathContext(8))));
      assertThat(Ratio.exactly(value)).isEqualByComparingTo(Ratio.of(new BigDecimal(value)));
    }
  }
}
