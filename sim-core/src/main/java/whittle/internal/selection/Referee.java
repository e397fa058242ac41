package whittle.internal.selection;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.threads.Cancellation;
import whittle.model.InputException;
import whittle.model.Scenario;

/** Checks the answers of code that is not ours, and refuses a wrong one by name, slot and cause. */
final class Referee {
  private final String parameter;
  private final String subject;
  private final boolean atMost;

  /** Takes the input to blame, and who gives the answers. */
  Referee(String parameter, String subject, Scenario scenario) {
    this.parameter = parameter;
    this.subject = subject;
    this.atMost = scenario.atMost();
  }

  /** Makes a policy's instance. */
  <T> T start(Supplier<? extends @Nullable T> maker) {
    T policy;
    try {
      policy = maker.get();
    } catch (Throwable thrown) {
      throw threw("before slot 0", thrown);
    }
    if (policy == null) {
      throw new InputException(parameter, subject + ", before slot 0: its instance is null");
    }
    return policy;
  }

  InputException wrong(long slot, String format, Object... values) {
    return new InputException(
        parameter,
        subject + ", in slot " + slot + ": " + String.format(Locale.ROOT, format, values));
  }

  RuntimeException threw(long slot, Throwable thrown) {
    return threw("in slot " + slot, thrown);
  }

  /** A full heap and an interrupt are no faults of the policy's, and nor is a refusal of ours. */
  private RuntimeException threw(String when, Throwable thrown) {
    if (thrown instanceof OutOfMemoryError full) {
      throw full;
    }
    if (thrown instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    Cancellation.check();
    String what =
        thrown instanceof InputException refusal ? refusal.problem() : "it threw " + thrown;
    InputException blamed =
        new InputException(parameter, subject + ", " + when + ": " + what + lineOf(thrown));
    blamed.initCause(thrown);
    return blamed;
  }

  /** Returns the innermost line that is neither the JDK's nor the library's. */
  private static String lineOf(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .takeWhile(frame -> !frame.getClassName().startsWith(Referee.class.getPackageName()))
        .filter(
            frame ->
                frame.getLineNumber() > 0
                    && !frame
                        .getClassName()
                        .matches("(java|jdk|sun|whittle|org.apache.commons)\\..*"))
        .findFirst()
        .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
        .orElse("");
  }

  /** Refuses a number of served users that the channels do not allow. */
  void requireChannels(long slot, long served, long channels) {
    if (served > channels || (served < channels && !atMost)) {
      throw wrong(
          slot,
          "it serves %,d users on %,d channels%s",
          served,
          channels,
          served < channels ? "; fill them all, or let some stay unused with at-most" : "");
    }
  }

  /** Overwrites {@code served} with an answer by class and state, if it is allowed. */
  void readCounts(long slot, long[][] answer, Occupancy present, long channels, Occupancy served) {
    if (answer.length != present.classes()) {
      throw wrong(slot, "it has %d rows for %d classes", answer.length, present.classes());
    }
    long total = 0;
    served.clear();
    for (int k = 0; k < answer.length; k++) {
      long[] row = answer[k];
      Cells users = present.cells(k);
      if (row == null || row.length != users.length()) {
        throw wrong(slot, "served[%d] must have an entry for each of %d states", k, users.length());
      }
      for (int state = 0; state < row.length; state++) {
        if (row[state] != 0) {
          if (row[state] < 0 || (double) row[state] > users.get(state)) {
            throw wrong(
                slot,
                "served[%d][%d] is %,d, and that cell holds %,.0f users",
                k,
                state,
                row[state],
                users.get(state));
          }
          served.cells(k).set(state, (double) row[state]);
          total += row[state];
        }
      }
    }
    requireChannels(slot, total, channels);
  }

  /** Returns the users whom a mask serves, if it has nothing but 0 and 1. */
  long ones(long slot, byte[] mask) {
    long ones = 0;
    int user = 0;
    for (; user <= mask.length - Long.BYTES; user += Long.BYTES) {
      long eight = (long) Kernel.EIGHT_BYTES.get(mask, user);
      if ((eight & ~Lanes.BYTES.ones()) != 0) {
        break;
      }
      ones += Long.bitCount(eight);
    }
    for (; user < mask.length; user++) {
      if ((mask[user] & ~1) != 0) {
        throw wrong(slot, "mask[%d] is %d; use 0 or 1", user, mask[user]);
      }
      ones += mask[user];
    }
    return ones;
  }

  /** Returns the refusal of scores that are not all finite. */
  InputException notFinite(long slot, double[] scores) {
    int user =
        IntStream.range(0, scores.length)
            .filter(each -> !Double.isFinite(scores[each]))
            .findFirst()
            .orElseThrow();
    return wrong(slot, "scores[%d] is %s; a score must be finite", user, scores[user]);
  }

  /** Returns the score at or below which users are in fact left idle. */
  double floor(long slot, double declared) {
    if (Double.isNaN(declared)) {
      throw wrong(slot, "the score at or below which users are idle is NaN");
    }
    return atMost ? declared : Double.NEGATIVE_INFINITY;
  }
}
