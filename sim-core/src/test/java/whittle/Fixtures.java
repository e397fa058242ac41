package whittle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import whittle.model.ArrivalLaw;
import whittle.model.Scenario;
import whittle.model.Ties;
import whittle.stats.Estimate;

/** Reads the reference files' cells, and holds the statistical tolerances. */
public final class Fixtures {
  public static final Scenario REFERENCE = Scenario.builder().build();

  private Fixtures() {}

  public static int[] ints(String cell) {
    return Arrays.stream(cell.split(" ")).mapToInt(Integer::parseInt).toArray();
  }

  public static double[] doubles(String cell) {
    return Arrays.stream(cell.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  public static Scenario scenario(
      String rates, String shares, String weights, int buffer, double alpha) {
    return Scenario.builder()
        .rates(ints(rates))
        .shares(doubles(shares))
        .weights(doubles(weights))
        .buffer(buffer)
        .alpha(alpha)
        .build();
  }

  public static Ties ties(String name) {
    return Ties.valueOf(name.toUpperCase(Locale.ROOT));
  }

  /** A flat law stands for "uniform", so that it takes the numeric path. */
  public static ArrivalLaw numericLaw(String name, int rate) {
    String[] parts = name.split(":");
    return switch (parts[0]) {
      case "poisson" -> ArrivalLaw.poisson(Double.parseDouble(parts[1]));
      case "geometric" -> ArrivalLaw.geometric(Double.parseDouble(parts[1]));
      case "batch" -> ArrivalLaw.batch(Integer.parseInt(parts[1]), Double.parseDouble(parts[2]));
      default -> ArrivalLaw.pmf(ArrivalLaw.uniform().probabilities(rate));
    };
  }

  /** Asserts agreement within four combined standard errors. */
  public static void assertAgrees(Estimate estimate, double expected, double expectedStderr) {
    assertThat(estimate.mean())
        .isCloseTo(expected, within(4 * Math.hypot(estimate.stderr(), expectedStderr)));
  }

  /** Pearson's test at the level 1e-5, with thin neighbouring cells pooled. */
  public static void assertFollows(long[] counts, double[] probabilities) {
    double draws = Arrays.stream(counts).sum();
    double statistic = 0;
    int cells = 0;
    double seen = 0;
    double expected = 0;
    double toCome = draws;
    for (int i = 0; i < counts.length; i++) {
      seen += counts[i];
      expected += draws * probabilities[i];
      toCome -= draws * probabilities[i];
      if ((expected >= 20 && toCome >= 20) || i == counts.length - 1) {
        statistic += (seen - expected) * (seen - expected) / expected;
        cells++;
        seen = 0;
        expected = 0;
      }
    }
    assertThat(cells).isGreaterThan(1);
    assertThat(ChiSquaredDistribution.of(cells - 1).survivalProbability(statistic))
        .isGreaterThan(1e-5);
  }

  /** Returns the bytes that this thread allocates in so many calls. */
  public static long bytesAllocated(int calls, Runnable call) {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < calls; i++) {
      call.run();
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
