/** The engine that keeps every user's queue. */
@NullMarked
package whittle.internal.engine.users;

import org.jspecify.annotations.NullMarked;
