/** Estimates with their intervals. */
@NullMarked
package whittle.stats;

import org.jspecify.annotations.NullMarked;
