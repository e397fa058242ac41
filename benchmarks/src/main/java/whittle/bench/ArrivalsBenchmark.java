package whittle.bench;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import whittle.internal.kernel.Draws;
import whittle.internal.kernel.Generators;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.KernelProvider;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.kernel.Span;
import whittle.internal.random.Streams;
import whittle.internal.random.UniformMap;

/**
 * Uniform arrivals for one chunk of users. The kernels also serve the queues and add the arrivals,
 * in the same pass, and leave out the rare second draws.
 */
@State(Scope.Thread)
public class ArrivalsBenchmark extends Harness {
  @Param("8192")
  public int users;

  @Param("10")
  public int rate;

  @Param({"vector", "scalar", "splittable", "commons-rng"})
  public String method;

  private final Streams streams = new Streams(Workload.SEED);
  private final UniformRandomProvider xoshiro = streams.next();
  private final SplittableRandom splittable = new SplittableRandom(Workload.SEED);
  private Supplier<Object> draw;

  @Setup
  public void prepare() {
    int[] plain = new int[users];
    draw =
        switch (method) {
          case "splittable" -> () -> fillBySplittable(plain);
          case "commons-rng" -> () -> fillByCommons(plain);
          default -> byKernel();
        };
  }

  @Benchmark
  public Object draw() {
    return draw.get();
  }

  private Supplier<Object> byKernel() {
    Lanes lanes = Lanes.holding(rate);
    Kernel kernel =
        new Kernels(Workload.isVector(method, List.of(KernelProvider.of(lanes))), 1).of(lanes);
    UniformMap map = UniformMap.of(rate);
    Span state = Generators.of(streams, 1);
    int words = kernel.lanes().wordsFor(users);
    Span queues = Span.of(new long[words]);
    Draws out = new Draws(words);
    ServiceMask everyone = new ServiceMask(0);
    everyone.serveFrom(queues, lanes, 0);
    return () -> {
      kernel.advanceUniform(state, map, queues, everyone, rate, out);
      return out;
    };
  }

  private int[] fillBySplittable(int[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = splittable.nextInt(rate);
    }
    return out;
  }

  private int[] fillByCommons(int[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = xoshiro.nextInt(rate);
    }
    return out;
  }
}
