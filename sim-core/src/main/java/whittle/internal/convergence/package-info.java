/** How far runs are from the fluid limit, and whether that falls with N. */
@NullMarked
package whittle.internal.convergence;

import org.jspecify.annotations.NullMarked;
