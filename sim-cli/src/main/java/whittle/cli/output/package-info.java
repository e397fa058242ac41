/** Tables, JSON, CSV, the terminal and output files. */
@NullMarked
package whittle.cli.output;

import org.jspecify.annotations.NullMarked;
