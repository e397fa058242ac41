/** The paper's figures and claims. */
@NullMarked
package whittle.cli.paper;

import org.jspecify.annotations.NullMarked;
