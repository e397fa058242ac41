package whittle.internal.kernel;

/** So many words of an array, from an offset. */
public record Span(long[] array, int from, int length) {
  /** Returns a span over the whole array. */
  public static Span of(long[] array) {
    return new Span(array, 0, array.length);
  }

  public long get(int index) {
    return array[from + index];
  }

  /** Copies as many words as the other span has. */
  public void copyTo(Span other) {
    System.arraycopy(array, from, other.array, other.from, other.length);
  }

  public Span slice(int offset, int words) {
    return new Span(array, from + offset, words);
  }
}
