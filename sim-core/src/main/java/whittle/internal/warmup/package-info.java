/** How many slots it takes a run to forget its start. */
@NullMarked
package whittle.internal.warmup;

import org.jspecify.annotations.NullMarked;
