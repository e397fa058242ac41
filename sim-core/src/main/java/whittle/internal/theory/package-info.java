/** One user's mathematics: stationary law, index, relaxed bound and regret. */
@NullMarked
package whittle.internal.theory;

import org.jspecify.annotations.NullMarked;
