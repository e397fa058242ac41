package whittle.cli.figure;

import whittle.cli.output.Measure;

/** What an axis shows, and whether its scale is logarithmic. */
public record Axis(String label, boolean log) {
  public static final Axis USERS = log("users, N");
  public static final Axis SLOT = linear("slot");
  public static final Axis COST = linear("cost per user");
  public static final Axis GAP = log("gap to the bound");

  /** Holds each series' name, beside its one point. Only Python draws it. */
  public static final Axis POLICY = linear("policy");

  public static Axis linear(String label) {
    return new Axis(label, false);
  }

  public static Axis log(String label) {
    return new Axis(label, true);
  }

  boolean canShow(double value) {
    return Double.isFinite(value) && (!log || value > 0);
  }

  public static Axis perUser(Measure measure) {
    return linear(measure.label() + " per user");
  }
}
