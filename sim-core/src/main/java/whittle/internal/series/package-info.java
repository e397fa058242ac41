/** Intervals and checks for correlated series and for samples. */
@NullMarked
package whittle.internal.series;

import org.jspecify.annotations.NullMarked;
