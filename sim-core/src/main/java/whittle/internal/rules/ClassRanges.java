package whittle.internal.rules;

import whittle.model.Population;

/** Where each class's users stand among all. */
public final class ClassRanges {
  private ClassRanges() {}

  /** Returns the number of each class's first user, and then N. */
  public static int[] of(Population population) {
    int[] firsts = new int[population.scenario().classes().size() + 1];
    for (int k = 1; k < firsts.length; k++) {
      firsts[k] = firsts[k - 1] + (int) population.users(k - 1);
    }
    return firsts;
  }
}
