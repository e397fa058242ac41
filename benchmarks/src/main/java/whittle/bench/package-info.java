/** JMH harnesses, and the baselines that they are compared with. */
@NullMarked
package whittle.bench;

import org.jspecify.annotations.NullMarked;
