/** Warm-up, replications, fluid paths and convergence studies. */
@NullMarked
package whittle.internal.experiment;

import org.jspecify.annotations.NullMarked;
