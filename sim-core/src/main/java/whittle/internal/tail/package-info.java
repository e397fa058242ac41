/**
 * Gaps too small to see: the transform that predicts them, and the tilted paths that measure them.
 */
@NullMarked
package whittle.internal.tail;

import org.jspecify.annotations.NullMarked;
