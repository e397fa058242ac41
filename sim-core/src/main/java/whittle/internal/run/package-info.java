/** Plans a long run, and takes its replications through warm-up, measurement and checks. */
@NullMarked
package whittle.internal.run;

import org.jspecify.annotations.NullMarked;
