package whittle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import whittle.internal.kernel.KernelProvider;
import whittle.internal.kernel.Lanes;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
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

  /** Reads the few flags that the reference files use. */
  public static Scenario scenario(String flags) {
    Scenario.Builder builder = Scenario.builder();
    List<ArrivalLaw> laws = new ArrayList<>();
    String[] words = flags == null ? new String[0] : flags.split(" ");
    for (int i = 0; i < words.length; i += 2) {
      double[] terms = doubles(words[i + 1].replaceAll("^[a-z-]+:", "").replaceAll("[:,=]", " "));
      switch (words[i]) {
        case "--alpha" -> builder.alpha(terms[0]);
        case "--buffer" -> builder.buffer((int) terms[0]);
        case "--rates" -> builder.rates((int) terms[0], (int) terms[1]);
        case "--arrivals" -> laws.add(numericLaw(words[i + 1], 0));
        case "--bursts" -> builder.bursts(Bursts.onOff(terms[0], terms[1]));
        default ->
            builder.fading(
                terms.length == 2
                    ? Fading.onOff(terms[0], terms[1])
                    : Fading.iid(
                        new int[] {(int) terms[0], (int) terms[2]},
                        new double[] {terms[1], terms[3]}));
      }
    }
    return (laws.isEmpty() ? builder : builder.arrivals(laws.toArray(ArrivalLaw[]::new))).build();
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

  /**
   * Asserts agreement within four combined standard errors, which may be at most 15% of the value.
   */
  public static void assertAgrees(Estimate estimate, double expected, double expectedStderr) {
    assertAgrees(estimate, expected, expectedStderr, 0.15 * Math.abs(expected));
  }

  /** Likewise with a cap of its own, so that a huge standard error still fails. */
  public static void assertAgrees(
      Estimate estimate, double expected, double expectedStderr, double cap) {
    double tolerance = 4 * Math.hypot(estimate.stderr(), expectedStderr);
    assertThat(tolerance).as("four standard errors around " + expected).isLessThanOrEqualTo(cap);
    assertThat(estimate.mean()).isCloseTo(expected, within(tolerance));
  }

  /**
   * Skips a test where vectors cannot run, but fails it if they should and the detector says no.
   */
  public static void assumeVectors() throws IOException {
    Path cpu = Path.of("/proc/cpuinfo");
    boolean expected =
        Files.isReadable(cpu)
            && Files.readString(cpu).contains(" avx2")
            && System.getProperty("java.vm.name").contains("Server VM");
    Optional<String> obstacle =
        KernelProvider.of(Lanes.BYTES).await().or(KernelProvider.of(Lanes.SHORTS)::await);
    assertThat(obstacle.filter(why -> expected)).isEmpty();
    assumeTrue(obstacle.isEmpty());
  }

  /** Reads one of the reference arms, whose files have P0, P1 and then the costs or rewards. */
  public static Arm arm(String name) {
    try {
      String text = Files.readString(Path.of("src/test/resources/reference/arms", name + ".json"));
      double[][] rows =
          Pattern.compile("\\[([-\\d., e]+)]")
              .matcher(text)
              .results()
              .map(row -> doubles(row.group(1).replaceAll(", ?", " ")))
              .toArray(double[][]::new);
      int states = rows[0].length;
      double[][] idle = Arrays.copyOf(rows, states);
      double[][] served = Arrays.copyOfRange(rows, states, 2 * states);
      return text.contains("C0")
          ? Arm.ofCosts(idle, served, rows[2 * states], rows[2 * states + 1])
          : Arm.ofRewards(idle, served, rows[2 * states], rows[2 * states + 1]);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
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
