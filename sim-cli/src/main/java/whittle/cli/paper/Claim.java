package whittle.cli.paper;

import whittle.cli.output.Row;

/** A statement, what was measured to test it, and the verdict that the measurements gave. */
record Claim(String statement, String evidence, Verdict verdict) {
  /** How a claim fared. Only the last is a failure: a claim may be true and still have limits. */
  enum Verdict {
    HELD("held"),
    WEAKENS("weakens"),
    FAILED("did not hold");

    private final String words;

    Verdict(String words) {
      this.words = words;
    }
  }

  static Claim of(String statement, boolean held, String evidence) {
    return new Claim(statement, evidence, held ? Verdict.HELD : Verdict.FAILED);
  }

  /** Returns the test of whether a claim reaches further than the paper takes it. */
  static Claim extension(String statement, boolean held, String evidence) {
    return new Claim(statement, evidence, held ? Verdict.HELD : Verdict.WEAKENS);
  }

  Row row() {
    return new Row()
        .with("verdict", verdict.words)
        .with("claim", statement)
        .with("measured", evidence);
  }
}
