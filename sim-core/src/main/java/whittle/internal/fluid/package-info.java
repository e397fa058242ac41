/** The fluid limit: its paths, their attractors, and how fast it forgets a disturbance. */
@NullMarked
package whittle.internal.fluid;

import org.jspecify.annotations.NullMarked;
