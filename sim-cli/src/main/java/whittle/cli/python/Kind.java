package whittle.cli.python;

/** What a frame says. Python gets these names from the {@link Catalog}. */
enum Kind {
  /** Requests, each of which ends with DONE, REFUSED or FAILED. RUN and OPEN hold a Request. */
  RUN,
  OPEN,
  RESET,
  STEP,
  QUERY,
  DONE,
  REFUSED,
  FAILED,

  /** A file of the request that has just been sent. */
  FILE,

  /** Pieces of a result. */
  TEXT,
  JSON,
  ROWS,
  CHARTS,

  /** What may come at any time. PRINTED is what a policy in Java prints. */
  WARNING,
  PROGRESS,
  PRINTED,

  /** Questions to a policy, each of which ends with ANSWER or RAISED. Requests may come first. */
  START,
  COUNTS,
  SCORES,
  ANSWER,
  RAISED
}
