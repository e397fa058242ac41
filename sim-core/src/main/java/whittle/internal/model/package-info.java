/** Limits and rounding rules for inputs. Nothing under whittle.internal is API. */
@NullMarked
package whittle.internal.model;

import org.jspecify.annotations.NullMarked;
