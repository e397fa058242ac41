package whittle.experiment;

import java.util.Locale;
import whittle.model.InputException;

/**
 * The most that one measure may be. The cost is that per user of all together; the others must hold
 * in every class, or for every user of a roster.
 */
public record Target(Kind kind, double limit) {
  /** The measures. */
  public enum Kind {
    /** The long-run cost per user; rewards count as negative costs. */
    COST,
    /** In slots. */
    MEAN_DELAY,
    /** The delay, in slots, that 99% of the packets do not exceed. */
    P99,
    /** Dropped over offered packets. */
    DROP_RATE
  }

  /** Throws {@link InputException} for a limit that has no meaning. */
  public Target {
    String allowed =
        switch (kind) {
          case COST -> Double.isFinite(limit) ? "" : "a finite number";
          case MEAN_DELAY ->
              limit > 1 && Double.isFinite(limit)
                  ? ""
                  : "above 1, since a packet that is sent at once takes 1 slot";
          case P99 -> limit >= 1 && Double.isFinite(limit) ? "" : "1 slot or more";
          case DROP_RATE -> limit > 0 && limit < 1 ? "" : "a fraction above 0 and below 1";
        };
    if (!allowed.isEmpty()) {
      throw new InputException(parameter(kind), limit + " is not allowed; use " + allowed);
    }
  }

  static String parameter(Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
