/** What a run records slot by slot, and the estimates that follow from it. */
@NullMarked
package whittle.internal.measure;

import org.jspecify.annotations.NullMarked;
