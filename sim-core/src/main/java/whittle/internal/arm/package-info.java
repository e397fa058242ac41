/** How one user moves and what it costs. Everything above this package knows no more than that. */
@NullMarked
package whittle.internal.arm;

import org.jspecify.annotations.NullMarked;
