/** What a policy of one's own implements, and what it is told. */
@NullMarked
package whittle.spi;

import org.jspecify.annotations.NullMarked;
