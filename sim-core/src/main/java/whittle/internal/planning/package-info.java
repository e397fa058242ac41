/** The bound of an episode: a linear programme, solved through its prices. */
@NullMarked
package whittle.internal.planning;

import org.jspecify.annotations.NullMarked;
