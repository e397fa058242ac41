package whittle.cli.input;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;

/** Notices an alpha that loses a channel to rounding, as 0.44999999999999996 does at N = 100. */
public final class Alphas {
  private static final BigDecimal NEARLY_ONE = new BigDecimal("0.999");

  private Alphas() {}

  /** Returns a warning if alpha times N falls just short of a whole number. */
  public static Optional<String> nearMiss(BigDecimal alpha, long users) {
    BigDecimal[] parts =
        alpha.multiply(BigDecimal.valueOf(users)).divideAndRemainder(BigDecimal.ONE);
    long channels = parts[0].longValue();
    return parts[1].compareTo(NEARLY_ONE) < 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "alpha %s gives %,d users %,d channels, and just misses %,d. Round it up if that is"
                    + " not meant.",
                alpha.toPlainString(),
                users,
                channels,
                channels + 1));
  }
}
