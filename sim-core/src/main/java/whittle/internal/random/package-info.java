/** Streams and samplers. */
@NullMarked
package whittle.internal.random;

import org.jspecify.annotations.NullMarked;
