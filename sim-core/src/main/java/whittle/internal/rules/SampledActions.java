package whittle.internal.rules;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import whittle.spi.Context;

/** Draws the action that the bound would take in a state. */
final class SampledActions {
  private static final int BITS = 53;

  private SampledActions() {}

  /** Returns the limits that {@link #draw} takes, by class and state. */
  static long[][] limits(Context context) {
    return Arrays.stream(context.serviceChances())
        .map(
            row ->
                Arrays.stream(row).mapToLong(chance -> (long) Math.scalb(chance, BITS)).toArray())
        .toArray(long[][]::new);
  }

  /** Returns 1 for service, and otherwise 0. */
  static int draw(RandomGenerator random, long limit) {
    return (int) (((random.nextLong() >>> (Long.SIZE - BITS)) - limit) >>> (Long.SIZE - 1));
  }
}
