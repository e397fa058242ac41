package whittle.internal.random;

/**
 * Maps 16 random bits to a value that is exactly uniform, by rejection, and division as a
 * multiplication and a shift (Granlund and Montgomery, 1994).
 *
 * <p>{@code x * multiplier >>> shift} equals x divided by a bucket size, so each value below the
 * bound has the same number of preimages. The few inputs left over give the bound or more (but less
 * than twice it), and the caller must draw those again. The product fits 32 bits.
 */
public record UniformMap(int bound, int multiplier, int shift) {
  private static final int INPUTS = 1 << Short.SIZE;

  /** Returns the map with the fewest rejections for a bound from 2 to 1,000. */
  public static UniformMap of(int bound) {
    // A power of two always succeeds, so the search ends above half of the first bucket size.
    for (int bucket = INPUTS / bound; ; bucket--) {
      int shift = Short.SIZE + Integer.SIZE - 1 - Integer.numberOfLeadingZeros(bucket);
      int multiplier = (int) (((1L << shift) + bucket - 1) / bucket);
      UniformMap map = new UniformMap(bound, multiplier, shift);
      // Rounding the multiplier up errs most on the last input of the last bucket.
      if (map.apply(bound * bucket - 1) == bound - 1) {
        return map;
      }
    }
  }

  public int apply(int bits) {
    return (bits * multiplier) >>> shift;
  }

  /** Returns a mask for the values in both halves of a word of two shifted products. */
  public long pairMask() {
    return ((1L << (Integer.SIZE - shift)) - 1) * 0x0000_0001_0000_0001L;
  }
}
