/** Plain Markov chains, with no actions and no costs. */
@NullMarked
package whittle.internal.markov;

import org.jspecify.annotations.NullMarked;
