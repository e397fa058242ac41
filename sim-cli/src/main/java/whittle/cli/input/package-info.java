/** Flags and users' files. */
@NullMarked
package whittle.cli.input;

import org.jspecify.annotations.NullMarked;
