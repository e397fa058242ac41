package whittle.bench.report;

import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.options.Options;

/** The JVM of every fork, on both sides of a ratio: as the launcher ships it, and then as asked. */
record ForkJvm(List<String> options) {
  /** The launcher's options that bear on speed, and a heap for the largest case. */
  private static final List<String> SHIPPED =
      List.of("--add-modules=jdk.incubator.vector", "-Xms2g", "-Xmx6g", "-XX:Tier3DelayOn=1000");

  private static final List<String> SHIPPED_COLLECTOR =
      List.of("-XX:+UseSerialGC", "-XX:NewRatio=7");
  private static final Pattern COLLECTOR =
      Pattern.compile("-XX:[-+]Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC");

  static ForkJvm of(Options given) {
    Collection<String> first = given.getJvmArgsPrepend().orElse(List.of());
    boolean hasCollector =
        Stream.of(
                first,
                given.getJvmArgs().orElse(ManagementFactory.getRuntimeMXBean().getInputArguments()),
                given.getJvmArgsAppend().orElse(List.of()))
            .flatMap(Collection::stream)
            .anyMatch(COLLECTOR.asMatchPredicate());
    return new ForkJvm(
        Stream.of(SHIPPED, hasCollector ? List.<String>of() : SHIPPED_COLLECTOR, first)
            .flatMap(Collection::stream)
            .toList());
  }
}
