/** Runs jobs side by side: once, or in every slot. */
@NullMarked
package whittle.internal.threads;

import org.jspecify.annotations.NullMarked;
