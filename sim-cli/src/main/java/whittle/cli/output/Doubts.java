package whittle.cli.output;

import java.util.Collection;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import whittle.experiment.Doubt;

/** Words for what is wrong with a run. */
public final class Doubts {
  public static final String NOT_SETTLED = "not settled";

  private Doubts() {}

  /** Returns each reason, and then what would help. */
  public static String explain(Collection<Doubt> doubts) {
    return doubts.stream().distinct().sorted().map(Doubt::reason).collect(Collectors.joining("; "))
        + ". Use "
        + doubts.stream().sorted().map(Doubt::remedy).distinct().collect(Collectors.joining(" or "))
        + ".";
  }

  /** Returns what a table says beside a run's figures. */
  public static String note(boolean settled, boolean gapByDifference) {
    return Stream.of(settled ? "" : NOT_SETTLED, gapByDifference ? "gap by difference" : "")
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** Returns how a gap was estimated, as a field's value. */
  public static String estimator(boolean gapByDifference) {
    return gapByDifference ? "difference" : "regret";
  }
}
