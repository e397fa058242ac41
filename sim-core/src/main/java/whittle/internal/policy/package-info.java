/** Priorities as integer ranks, and choosing the top M. */
@NullMarked
package whittle.internal.policy;

import org.jspecify.annotations.NullMarked;
