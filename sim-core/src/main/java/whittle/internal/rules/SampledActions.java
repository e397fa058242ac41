package whittle.internal.rules;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.theory.RelaxedOptimum;

/** Draws the action that the bound would take in a state. */
final class SampledActions {
  private static final int BITS = 53;

  private final long[][] limits;
  private final UniformRandomProvider random;

  SampledActions(RelaxedOptimum optimum, UniformRandomProvider random) {
    this.limits =
        optimum.classes().stream()
            .map(
                each ->
                    Arrays.stream(each.serviceChances())
                        .mapToLong(chance -> (long) Math.scalb(chance, BITS))
                        .toArray())
            .toArray(long[][]::new);
    this.random = random;
  }

  /** Returns 1 for service, and otherwise 0. */
  int draw(int userClass, int state) {
    return (int)
        (((random.nextLong() >>> (Long.SIZE - BITS)) - limits[userClass][state])
            >>> (Long.SIZE - 1));
  }
}
