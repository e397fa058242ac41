package whittle.internal.random;

import org.apache.commons.rng.UniformRandomProvider;

/** Draws uniform subsets by Fisher and Yates's shuffle. */
public final class Subsets {
  private Subsets() {}

  /**
   * Brings so many of a list's first entries together, and returns where they begin. It shuffles
   * only as many as are taken or as are left, whichever is fewer.
   */
  public static int draw(UniformRandomProvider random, int[] list, int length, int wanted) {
    int draws = Math.min(wanted, length - wanted);
    for (int i = 0; i < draws; i++) {
      int pick = i + random.nextInt(length - i);
      int picked = list[pick];
      list[pick] = list[i];
      list[i] = picked;
    }
    return draws == wanted ? 0 : draws;
  }
}
