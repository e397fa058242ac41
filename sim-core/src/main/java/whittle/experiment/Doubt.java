package whittle.experiment;

/** Why a run's figures may not be those of the steady state. A run with no doubt is settled. */
public enum Doubt {
  /** The fluid path is still moving in the measured slots. */
  TRANSIENT("the start is not forgotten", "a longer --warmup"),

  /** The cost, the regret, or some class's queue or drops drift, or mix too slowly for the run. */
  TOO_SHORT("it drifts, or is too short against its own correlation time", "more --slots"),

  /** Some class hardly ever changed, so the run has no interval. */
  FEW_EVENTS("too little happened in it to give an interval", "more --slots"),

  /** Chance decided which users are stuck for good, so one run has no interval. */
  STUCK("some users are stuck for good, and chance decides how many", "--replications 16"),

  /** The mean regret and cost less bound differ by more than their errors allow. */
  DISAGREEMENT("the mean regret is not cost less bound", "more --slots");

  private final String reason;
  private final String remedy;

  Doubt(String reason, String remedy) {
    this.reason = reason;
    this.remedy = remedy;
  }

  /** Returns the doubt in words. */
  public String reason() {
    return reason;
  }

  /** Returns what would remove it, in the command line's terms. */
  public String remedy() {
    return remedy;
  }
}
