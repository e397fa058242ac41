/** Scheduling policies, and a scheduler for the caller's own queues. */
@NullMarked
package whittle.policy;

import org.jspecify.annotations.NullMarked;
