package whittle.cli.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads numbers as they are typed in flags and scenario files, whatever the locale. */
final class Numbers {
  /** Lengths are capped so that no later arithmetic on a number can take long. */
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+(_\\d+)*(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d{1,3})?");

  private static final int LONGEST = 100;
  private static final Pattern HEXADECIMAL = Pattern.compile("0[xX][0-9a-fA-F]{1,16}");

  private Numbers() {}

  static Optional<BigDecimal> decimal(String text) {
    String number = text.strip();
    return number.length() <= LONGEST && DECIMAL.matcher(number).matches()
        ? Optional.of(new BigDecimal(number.replace("_", "")))
        : Optional.empty();
  }

  static Optional<BigInteger> whole(String text) {
    return decimal(text).filter(Numbers::isWhole).map(BigDecimal::toBigInteger);
  }

  static boolean isWhole(BigDecimal number) {
    return number.stripTrailingZeros().scale() <= 0;
  }

  /** Reads 64 bits, signed or not. */
  static Optional<Long> seed(String text) {
    if (HEXADECIMAL.matcher(text).matches()) {
      return Optional.of(Long.parseUnsignedLong(text.substring(2), 16));
    }
    return whole(text)
        .filter(number -> number.bitLength() <= (number.signum() < 0 ? Long.SIZE - 1 : Long.SIZE))
        .map(BigInteger::longValue);
  }
}
