/** Intervals and fits. */
@NullMarked
package whittle.internal.stats;

import org.jspecify.annotations.NullMarked;
