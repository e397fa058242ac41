/** Lists and tables that hold a million classes without an object for each. */
@NullMarked
package whittle.internal.lists;

import org.jspecify.annotations.NullMarked;
