package whittle.internal.theory;

/**
 * The discounted Bellman equation under one policy, beginning with that which always serves. The
 * advantage of serving a state once is {@code saving - price * work}.
 *
 * <p>Both come from the matrix X = β(P1 - P0)(I - βP)⁻¹. Switching one state's action changes one
 * row of P, so the Sherman-Morrison formula updates X in O(n²). That is the method of Gast, Gaujal
 * and Khun, "Testing indexability and computing Whittle and Gittins index in subcubic time" (2023).
 */
interface Tableau {
  double work(int state);

  /** Returns the price at which the state's two actions are equally good. */
  double price(int state);

  /** Returns the state's row of X, in an array that the next call may reuse. */
  double[] row(int state);

  /**
   * Makes sure that the savings are accurate at this scale of costs, though far larger ones have
   * passed through them. Returns whether they were worked out anew.
   */
  default boolean sharpen(double scale, boolean[] served) {
    return false;
  }

  /** Switches a state's action. */
  void flip(int state, boolean wasServed);
}
