/** The engine for users who all differ, in flat arrays. */
@NullMarked
package whittle.internal.engine.roster;

import org.jspecify.annotations.NullMarked;
