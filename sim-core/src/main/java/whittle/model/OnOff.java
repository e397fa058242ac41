package whittle.model;

import whittle.internal.limits.Probabilities;

/** The chain of something that goes off and comes on again. */
final class OnOff {
  private OnOff() {}

  /** Returns the transitions, off before on. What never goes off has the one state on. */
  static double[][] chain(String parameter, String what, double goingOff, double comingOn) {
    Checks.probability(parameter, goingOff);
    if (Checks.probability(parameter, comingOn) == 0) {
      throw new InputException(parameter, what + " never comes on; in on-off:P:Q, use a Q above 0");
    }
    return goingOff == 0
        ? new double[][] {{1}}
        : new double[][] {{1 - comingOn, comingOn}, {goingOff, 1 - goingOff}};
  }

  static String spell(double goingOff, double comingOn) {
    return "on-off:" + Probabilities.spell(goingOff) + ":" + Probabilities.spell(comingOn);
  }
}
