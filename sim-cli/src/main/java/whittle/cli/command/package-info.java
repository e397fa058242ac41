/** One class for each command. */
@NullMarked
package whittle.cli.command;

import org.jspecify.annotations.NullMarked;
