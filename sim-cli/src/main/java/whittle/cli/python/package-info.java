/** The Java end of the Python package. Its protocol is private, and both ends ship together. */
@NullMarked
package whittle.cli.python;

import org.jspecify.annotations.NullMarked;
