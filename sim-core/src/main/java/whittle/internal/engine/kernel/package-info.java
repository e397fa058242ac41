/** The users engine's inner loops. */
@NullMarked
package whittle.internal.engine.kernel;

import org.jspecify.annotations.NullMarked;
