/** Ways to advance a population. */
@NullMarked
package whittle.internal.engine;

import org.jspecify.annotations.NullMarked;
