package whittle.internal.kernel;

import java.util.stream.IntStream;
import whittle.internal.random.DiscreteLaw;

/**
 * A law's table by the first 12 bits of a draw, for values below 128. For vectors it is also cut
 * into 64 stretches of 64 prefixes. Most stretches have one step or none; the first holds the law's
 * tail, and is kept whole.
 */
public final class ByteLaw {
  static final int STRETCH = 64;
  static final int PREFIX_MASK = (1 << DiscreteLaw.PREFIX_BITS) - 1;
  private static final byte UNSETTLED = Byte.MIN_VALUE;

  /** By prefix: the value, or just the top bit. */
  final byte[] values = new byte[PREFIX_MASK + 1];

  /** By stretch: the value before its step, or just the top bit if it has several steps. */
  final byte[] bases = new byte[STRETCH];

  /** By stretch: the place of its step, after which the value is one less; or beyond its end. */
  final byte[] steps = new byte[STRETCH];

  /** Whether the stretches settle nearly every draw. */
  final boolean hasFewSteps;

  public ByteLaw(DiscreteLaw law) {
    for (int prefix = 0; prefix < values.length; prefix++) {
      values[prefix] = law.settled(prefix) < 0 ? UNSETTLED : (byte) law.settled(prefix);
    }
    int rough = 0;
    for (int stretch = 1; stretch < STRETCH; stretch++) {
      int first = stretch * STRETCH;
      int top = values[first] >= 0 ? values[first] : values[first + 1] + 1;
      int step =
          IntStream.range(0, STRETCH)
              .filter(i -> values[first + i] != top)
              .findFirst()
              .orElse(STRETCH);
      boolean fits = top > 0 || step == STRETCH;
      fits &= IntStream.range(step + 1, STRETCH).allMatch(i -> values[first + i] == top - 1);
      steps[stretch] = (byte) step;
      rough += fits ? 0 : 1;
      bases[stretch] = fits ? (byte) top : UNSETTLED;
    }
    // The first stretch's base and step are not used, but must not borrow from the next byte.
    steps[0] = STRETCH;
    hasFewSteps = rough <= 2;
  }
}
