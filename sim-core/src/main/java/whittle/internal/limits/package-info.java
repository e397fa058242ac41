/** The stated limits, and the rounding of inputs. */
@NullMarked
package whittle.internal.limits;

import org.jspecify.annotations.NullMarked;
