/** Numbers and digests as text, for input and output alike. */
@NullMarked
package whittle.cli.text;

import org.jspecify.annotations.NullMarked;
