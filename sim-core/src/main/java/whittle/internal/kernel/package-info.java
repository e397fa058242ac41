/** The users engine's inner loops. */
@NullMarked
package whittle.internal.kernel;

import org.jspecify.annotations.NullMarked;
