/** Picking the top M: by counting over ranks, or by radix over scores. */
@NullMarked
package whittle.internal.selection;

import org.jspecify.annotations.NullMarked;
