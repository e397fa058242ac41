package whittle.internal.rules;

import java.util.Arrays;
import org.agrona.BitUtil;
import whittle.spi.Context;

/** Draws the action that the bound would take in a state. */
final class SampledActions {
  private static final int BITS = 53;

  private SampledActions() {}

  /**
   * Returns the limits that {@link #draw} takes, by class and state. Their lengths are powers of 2,
   * so that a mask checks an index.
   */
  static long[][] limits(Context context) {
    return Arrays.stream(context.serviceChances())
        .map(row -> Arrays.copyOf(row, BitUtil.findNextPositivePowerOfTwo(row.length)))
        .map(
            row ->
                Arrays.stream(row).mapToLong(chance -> (long) Math.scalb(chance, BITS)).toArray())
        .toArray(long[][]::new);
  }

  /** Turns 64 random bits into 1 for service, and otherwise 0. */
  static int draw(long bits, long[] limits, int state) {
    long limit = limits[state & (limits.length - 1)];
    return (int) (((bits >>> (Long.SIZE - BITS)) - limit) >>> (Long.SIZE - 1));
  }
}
