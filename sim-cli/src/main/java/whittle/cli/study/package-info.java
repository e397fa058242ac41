/** Sweeps that are stored task by task. */
@NullMarked
package whittle.cli.study;

import org.jspecify.annotations.NullMarked;
