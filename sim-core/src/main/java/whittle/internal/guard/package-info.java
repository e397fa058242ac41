/** Refuses numbers out of range, and work that the heap cannot hold. */
@NullMarked
package whittle.internal.guard;

import org.jspecify.annotations.NullMarked;
