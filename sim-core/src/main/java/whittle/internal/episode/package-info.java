/**
 * Episodes: a few slots from a given start, simulated many times or followed in the fluid limit.
 */
@NullMarked
package whittle.internal.episode;

import org.jspecify.annotations.NullMarked;
