package whittle.internal.kernel;

/** One thread's working space for the random numbers of the chunk in hand. */
public final class Draws {
  /** Raw output of the generators: 16 bits for each user. */
  public final long[] bits;

  /** What each user drew, in its own lane. */
  public final long[] values;

  /**
   * Column i is the words of {@link #values} whose index is i modulo {@link Kernel#COLUMNS}. If it
   * has a value that a uniform map rejects, so has word i here.
   */
  public final long[] columnMaxima = new long[Kernel.COLUMNS];

  /** A bit for each word of {@link #values} in which some user needs a second draw. */
  public final long[] toRedraw;

  /** Makes room for chunks of so many words. */
  public Draws(int words) {
    bits = new long[2 * words];
    values = new long[words];
    toRedraw = new long[(words + Long.SIZE - 1) / Long.SIZE];
  }
}
