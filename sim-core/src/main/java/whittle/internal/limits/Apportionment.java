package whittle.internal.limits;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Rounds shares to whole numbers by largest remainder, with ties to the earlier share. */
public final class Apportionment {
  private Apportionment() {}

  /** Returns whole parts, in proportion to the shares, that sum to the total. */
  public static long[] of(long total, List<BigDecimal> shares) {
    BigDecimal sum = shares.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    long[] parts = new long[shares.size()];
    BigDecimal[] remainders = new BigDecimal[parts.length];
    long left = total;
    for (int i = 0; i < parts.length; i++) {
      BigDecimal[] split =
          shares.get(i).multiply(BigDecimal.valueOf(total)).divideAndRemainder(sum);
      parts[i] = split[0].longValueExact();
      remainders[i] = split[1];
      left -= parts[i];
    }
    IntStream.range(0, parts.length)
        .boxed()
        .sorted(Comparator.comparing(i -> remainders[i], Comparator.reverseOrder()))
        .limit(left)
        .forEach(i -> parts[i]++);
    return parts;
  }
}
