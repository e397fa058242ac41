package whittle.internal.diagnostics;

/**
 * The checks on a run, each named for the API's doubt that it raises. A run that fails none is
 * settled.
 */
public enum Check {
  TRANSIENT,
  TOO_SHORT,
  FEW_EVENTS,
  STUCK,
  DISAGREEMENT;

  boolean fails(Diagnosis run) {
    return switch (this) {
      case TRANSIENT -> InitialBias.fails(run);
      case TOO_SHORT -> RunLength.fails(run);
      case FEW_EVENTS -> EventRate.fails(run);
      case STUCK -> Absorption.fails(run);
      case DISAGREEMENT -> RegretIdentity.fails(run);
    };
  }
}
