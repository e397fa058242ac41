package whittle.internal.markov;

/** A Markov chain's matrix, with each row as the outcomes that it may have. */
public interface Transitions {
  int states();

  /** Returns a number of outcomes that no state exceeds. */
  int mostOutcomes();

  /** Returns the probabilities of the state's outcomes, in an array that must not be changed. */
  double[] chances(int state);

  /** Writes the state that each of those outcomes leads to. */
  void targets(int state, int[] into);
}
