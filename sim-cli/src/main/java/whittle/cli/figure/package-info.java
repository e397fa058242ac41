/** Charts as SVG, and reports as HTML. */
@NullMarked
package whittle.cli.figure;

import org.jspecify.annotations.NullMarked;
