/** The whittle command. Its flags, files and output are stable; its classes are not API. */
@NullMarked
package whittle.cli;

import org.jspecify.annotations.NullMarked;
