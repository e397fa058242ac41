/** Runs the harnesses as one suite, and reports on it. */
@NullMarked
package whittle.bench.report;

import org.jspecify.annotations.NullMarked;
