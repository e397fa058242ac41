package whittle.experiment;

import java.util.List;

/** A policy's gap: its law, and its value at each population size, by increasing N. */
public record GapResult(GapLaw law, List<Gap> rows) {}
