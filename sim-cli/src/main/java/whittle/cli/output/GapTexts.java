package whittle.cli.output;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import whittle.cli.input.Key;
import whittle.cli.text.Texts;
import whittle.experiment.Gap;
import whittle.experiment.GapLaw;
import whittle.stats.Estimate;

/** Gaps and their laws for people to read. A prediction is always marked, and has no error. */
public final class GapTexts {
  private GapTexts() {}

  /** Returns a gap by whichever method found it. */
  public static String of(Gap gap) {
    return gap.log10()
        .map(GapTexts::measured)
        .orElseGet(
            () ->
                gap.log10Predicted().isPresent()
                    ? predicted(gap.log10Predicted()) + " predicted"
                    : "unresolved");
  }

  /**
   * Returns a run's own gap, or else that it is unresolved, with the prediction if there is one.
   */
  public static String of(Optional<Estimate> gap, OptionalDouble log10Predicted) {
    return Texts.gap(gap)
        + (gap.isEmpty() && log10Predicted.isPresent()
            ? "; " + predicted(log10Predicted) + " predicted"
            : "");
  }

  public static String measured(Estimate log10) {
    long power = (long) Math.floor(log10.mean());
    double mean = StrictMath.pow(10, log10.mean() - (double) power);
    double high = StrictMath.pow(10, log10.high() - (double) power);
    if (power > -4) {
      double scale = StrictMath.pow(10, (double) power);
      return Texts.interval(new Estimate(mean * scale, Double.NaN, Double.NaN, high * scale));
    }
    String digits = Texts.interval(new Estimate(mean, Double.NaN, Double.NaN, high));
    return (log10.hasInterval() ? "(" + digits + ")" : digits) + "e" + power;
  }

  /** Returns two digits, or a dash. */
  public static String predicted(OptionalDouble log10) {
    if (log10.isEmpty()) {
      return "-";
    }
    // From 9.95 up, the digits round to 10.
    long power = (long) Math.floor(log10.getAsDouble() - StrictMath.log10(0.995));
    return String.format(
        Locale.ROOT, "%.1fe%d", StrictMath.pow(10, log10.getAsDouble() - (double) power), power);
  }

  /** Returns the law in a few words, and its reason if it has one. */
  public static String law(GapLaw law, Measure measure, double bound) {
    String words =
        switch (law.kind()) {
          case EXPONENTIAL ->
              "exponential, with exponent "
                  + String.format(Locale.ROOT, "%.4e", law.exponent().orElseThrow())
                      .replaceAll("e\\+?(-?)0*(\\d)", "e$1$2");
          case SQUARE_ROOT ->
              "square-root: "
                  + Texts.interval(law.constant().orElseThrow())
                  + " over the square root of N";
          case FLOOR ->
              "a floor of "
                  + Texts.number(law.floor().orElseThrow(), 4)
                  + (bound == 0
                      ? ""
                      : ", "
                          + Texts.number(100 * law.floor().orElseThrow() / Math.abs(bound), 2)
                          + (measure == Measure.COST
                              ? "% above the bound"
                              : "% short of the bound"))
                  + " (the "
                  + measure.label()
                  + " tends to "
                  + Texts.number(measure.shown(bound + law.floor().orElseThrow()))
                  + ")";
          case ZERO -> "zero";
          case UNKNOWN -> "unknown";
        };
    return law.reason().isEmpty()
        ? words
        : words
            + (law.kind() == GapLaw.Kind.UNKNOWN || law.kind() == GapLaw.Kind.ZERO
                ? ", because "
                : "; ")
            + law.reason();
  }

  /** Adds the law's fields. */
  public static ObjectNode addLaw(ObjectNode json, GapLaw law) {
    json.put("law", Key.spell(law.kind()));
    json.set("exponent", Json.number(law.exponent().orElse(Double.NaN)));
    json.set("constant", Json.number(law.constant().orElse(Texts.NO_ESTIMATE).mean()));
    json.set("constant_stderr", Json.number(law.constant().orElse(Texts.NO_ESTIMATE).stderr()));
    json.set("floor", Json.number(law.floor().orElse(Double.NaN)));
    return json.put("reason", law.reason().isEmpty() ? null : law.reason());
  }

  /** Adds a gap's fields, with this name for its method. */
  public static ObjectNode addGap(ObjectNode json, String method, Gap gap) {
    json.put(method, Key.spell(gap.method()));
    json.set("log10_gap", gap.log10().isPresent() ? Json.estimate(gap.log10()) : null);
    return json.set("log10_predicted", Json.number(gap.log10Predicted().orElse(Double.NaN)));
  }

  /** Returns the same as columns. */
  public static Row columns(String method, Gap gap) {
    return new Row()
        .with(method, Key.spell(gap.method()))
        .withEstimate("log10_gap", gap.log10())
        .with("log10_predicted", gap.log10Predicted().orElse(Double.NaN));
  }
}
