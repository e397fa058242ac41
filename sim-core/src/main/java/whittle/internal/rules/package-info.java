/** The built-in policies, one to a file, and their registry. */
@NullMarked
package whittle.internal.rules;

import org.jspecify.annotations.NullMarked;
