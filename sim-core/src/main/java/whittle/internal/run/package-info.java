/** Planning runs, warming them up, and judging what they measured. */
@NullMarked
package whittle.internal.run;

import org.jspecify.annotations.NullMarked;
