/** The checks on whether a run's figures can be believed, one to a file. */
@NullMarked
package whittle.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
