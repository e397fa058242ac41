package whittle.internal.selection;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.KernelSet;
import whittle.internal.kernel.Marks;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;

/** Decides which individual users a slot serves. */
public interface Selector {
  /**
   * Chooses as many users as there are channels, and overwrites {@code served} with their cells.
   */
  void choose(Occupancy present, long channels, Occupancy served);

  /** Returns a marker of the chosen users, for one thread. */
  Marker marker();

  /**
   * What a selector may use.
   *
   * @param ranks those of {@link Discipline#ranksIfAny}, which replications share
   * @param strips every user, in order
   * @param random the replication's stream for choices
   */
  record Inputs(
      Population population,
      RelaxedOptimum optimum,
      Optional<RankTable> ranks,
      List<Strip> strips,
      UniformRandomProvider random,
      KernelSet kernels) {}

  /** Writes out the choice, strip by strip in the order of the users. */
  interface Marker {
    /** Turns to a class, at the strip that has these of its users before it. */
    default void begin(int userClass, Cells passed) {}

    /** Marks that class's next strip. */
    void mark(Strip strip, Kernel kernel, Marks marks);
  }
}
