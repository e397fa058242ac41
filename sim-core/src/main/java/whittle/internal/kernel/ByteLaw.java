package whittle.internal.kernel;

import whittle.internal.random.DiscreteLaw;

/**
 * A law's table by the first 12 bits of a draw, for values below 128. For vectors it is also cut
 * into {@link Segments}.
 */
public final class ByteLaw {
  static final int PREFIX_MASK = (1 << DiscreteLaw.PREFIX_BITS) - 1;
  static final byte UNDECIDED = Byte.MIN_VALUE;

  /** By prefix: the value, or just the top bit. */
  final byte[] values = new byte[PREFIX_MASK + 1];

  private final Segments narrow;
  private final Segments wide;

  public ByteLaw(DiscreteLaw law) {
    for (int prefix = 0; prefix < values.length; prefix++) {
      values[prefix] = law.byPrefix(prefix) < 0 ? UNDECIDED : (byte) law.byPrefix(prefix);
    }
    narrow = new Segments(values, Segments.FEWEST);
    wide = new Segments(values, 2 * Segments.FEWEST);
  }

  /** Returns the table for vectors of 32 or 64 bytes. */
  Segments segments(int bytes) {
    return bytes == Segments.FEWEST ? narrow : wide;
  }
}
