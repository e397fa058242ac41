package whittle.internal.rules;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Population;
import whittle.spi.Context;

/** Shows a policy its replication through the public interface. */
public record ReplicationContext(
    Population population, RelaxedOptimum optimum, RandomGenerator random) implements Context {

  @Override
  public int[] classes() {
    int[] classes = new int[Math.toIntExact(population.users())];
    int[] firsts = ClassRanges.of(population);
    for (int k = 0; k < firsts.length - 1; k++) {
      Arrays.fill(classes, firsts[k], firsts[k + 1], k);
    }
    return classes;
  }

  @Override
  public double price() {
    return optimum.multiplier();
  }

  @Override
  public double[][] distribution() {
    return optimum.classes().stream().map(ClassOptimum::law).toArray(double[][]::new);
  }

  @Override
  public double[][] serviceChances() {
    return optimum.classes().stream().map(ClassOptimum::serviceChances).toArray(double[][]::new);
  }

  @Override
  public double[][] advantages() {
    return Regret.of(optimum).stream()
        .map(
            each -> IntStream.range(0, each.ifIdle().length).mapToDouble(each::advantage).toArray())
        .toArray(double[][]::new);
  }
}
