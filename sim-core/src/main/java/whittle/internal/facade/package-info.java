/** Lets an API class stand for an internal value without showing it. */
@NullMarked
package whittle.internal.facade;

import org.jspecify.annotations.NullMarked;
