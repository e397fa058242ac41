package whittle.internal.kernel;

/**
 * A faster way to count some blocks. Each takes up to {@link #MOST_WORDS} words of bytes, and all
 * but the first need an even number of groups.
 */
public enum Shortcut {
  /** Where the last knot is at the limit or above, as in a steady slot. */
  AT_KNOTS(Pass.COUNT_AT_KNOTS),

  /**
   * {@link #TABLE_VALUES} values at a time, in the time of two plain passes. The limit must be
   * below {@link #TABLE_LIMIT}.
   */
  BY_TABLE(Pass.COUNT_BY_TABLE),

  /** Where few lanes are far below the limit, as in overload. */
  CROWDED(Pass.COUNT_CROWDED);

  public static final int MOST_WORDS = 1024;
  public static final int TABLE_VALUES = 16;
  public static final int TABLE_LIMIT = 64;

  final Pass pass;

  Shortcut(Pass pass) {
    this.pass = pass;
  }
}
