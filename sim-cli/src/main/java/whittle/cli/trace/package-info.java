/** Turns a recording's slots into a few whole values, in constant memory. */
@NullMarked
package whittle.cli.trace;

import org.jspecify.annotations.NullMarked;
