/** The joint problem of a few users, solved exactly. */
@NullMarked
package whittle.internal.engine.exact;

import org.jspecify.annotations.NullMarked;
