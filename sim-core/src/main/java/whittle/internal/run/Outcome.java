package whittle.internal.run;

import whittle.internal.diagnostics.Evidence;
import whittle.internal.measure.Measurements;

/** One replication: all that is needed to combine it with others, and no timing. */
public record Outcome(Measurements measured, Evidence evidence) {}
