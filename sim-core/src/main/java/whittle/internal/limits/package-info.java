/** The stated limits, the heap's room, and the rounding of inputs. */
@NullMarked
package whittle.internal.limits;

import org.jspecify.annotations.NullMarked;
