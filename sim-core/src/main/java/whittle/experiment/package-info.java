/** Simulations, and the results that need no random numbers. */
@NullMarked
package whittle.experiment;

import org.jspecify.annotations.NullMarked;
