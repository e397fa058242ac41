package whittle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.model.Arm;
import whittle.model.ArrivalLaw;
import whittle.model.Fading;
import whittle.model.InputException;
import whittle.model.Scenario;

/**
 * The scenarios that are measured. It uses only what release 1.1.0 has, so that it runs there too.
 */
final class Scenarios {
  static final long SEED = 1;

  /** The chain that docs/fading.md fits to its example trace, to three digits. */
  private static final Fading FITTED =
      Fading.markov(
          new int[] {0, 4, 8, 12},
          new double[][] {
            {0.738, 0.262, 0, 0},
            {0.098, 0.7, 0.202, 0},
            {0, 0.134, 0.711, 0.155},
            {0, 0, 0.339, 0.661}
          });

  /** The arm of docs/examples/three-states.json, from Gast, Gaujal and Yan. */
  private static final Arm THREE_STATES =
      Arm.ofRewards(
          new double[][] {
            {0.02232142, 0.10229283, 0.87538575},
            {0.03426605, 0.17175704, 0.79397691},
            {0.52324756, 0.45523298, 0.02151947}
          },
          new double[][] {
            {0.14874601, 0.30435809, 0.54689589},
            {0.56845754, 0.41117331, 0.02036915},
            {0.2526557, 0.27310439, 0.4742399}
          },
          new double[] {0.0, 0.0, 0.0},
          new double[] {0.37401552, 0.11740814, 0.07866135});

  private Scenarios() {}

  static Scenario named(String name) {
    Scenario.Builder builder = Scenario.builder();
    Scenario.Builder named =
        switch (name) {
          case "reference" -> builder;
          case "small-buffer" -> builder.rates(20, 30).buffer(10);
          case "overloaded" -> builder.alpha(0.3);
          case "16-class" -> builder.rates(IntStream.rangeClosed(3, 18).toArray()).buffer(100);
          case "two-byte" -> builder.buffer(1_000);
          case "poisson" -> builder.arrivals(ArrivalLaw.poisson(2), ArrivalLaw.poisson(4.5));
          case "fading" -> builder.buffer(20).fading(Fading.onOff(0.1, 0.3));
          case "trace" ->
              builder
                  .rates(12)
                  .buffer(60)
                  .alpha(0.25)
                  .arrivals(ArrivalLaw.poisson(1.5))
                  .fading(FITTED);
          case "three-states" -> builder.arms(THREE_STATES).alpha(0.4);
          case "ten-state" -> builder.arms(denseArm(10));
          default ->
              throw new InputException(
                  "scenario",
                  name + " is not known; use a name from docs/performance.md, or a .toml file");
        };
    return named.build();
  }

  /** Returns a seeded random arm with no zero in its matrices. */
  static Arm denseArm(int states) {
    SplittableRandom random = new SplittableRandom(SEED);
    Supplier<double[][]> matrix =
        () ->
            Stream.generate(
                    () -> {
                      double[] row = random.doubles(states).toArray();
                      double total = Arrays.stream(row).sum();
                      return Arrays.stream(row).map(weight -> weight / total).toArray();
                    })
                .limit(states)
                .toArray(double[][]::new);
    return Arm.ofCosts(
        matrix.get(),
        matrix.get(),
        random.doubles(states).toArray(),
        random.doubles(states).toArray());
  }
}
