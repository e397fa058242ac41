package whittle.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunningTotalsTest {
  /** State q adds q to the total, and scores a third of that, times the unit. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, 0, =+++++++",
    "1, 3, 3, ---=++++",
    "1, 2, 5, --====++",
    "1, 0, 7, ========",
    "1e200, 0, 0, =+++++++",
    "1e200, 4, 4, ----=+++",
    "1e-200, 4, 5, ----==++"
  })
  void siftingNeverPutsAUserOnTheWrongSideOfABracket(double unit, int low, int high, String sides) {
    double[] steps = {0, 1, 2, 3, 4, 5, 6, 7};
    double[] terms = new double[2 * steps.length];
    byte[] states = new byte[steps.length];
    for (int state = 0; state < steps.length; state++) {
      terms[2 * state] = unit;
      terms[2 * state + 1] = 3;
      states[state] = (byte) state;
    }
    Screen screen =
        new RunningTotals(
            new double[][] {steps}, new double[][] {terms}, new int[] {0, steps.length});
    screen.aimAt(unit * low / 3, unit * high / 3);
    byte[] verdicts = new byte[states.length];
    screen.sift(0, 0, steps.length, states, verdicts);
    StringBuilder found = new StringBuilder();
    for (byte place : verdicts) {
      found.append(place < 0 ? '-' : place >= 0x40 ? '+' : '=');
    }
    assertThat(found).hasToString(sides);
  }
}
