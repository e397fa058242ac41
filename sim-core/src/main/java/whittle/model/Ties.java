package whittle.model;

/** Who goes first among users of equal priority. */
public enum Ties {
  /** Uniform among the tied users. */
  RANDOM,
  /** Longest queue first, then uniform. */
  LONGEST,
  /** Shortest queue first, then uniform. */
  SHORTEST
}
