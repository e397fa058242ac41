package whittle.internal.rules;

import java.util.List;
import java.util.OptionalInt;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import whittle.internal.planning.Relaxation;
import whittle.internal.theory.Regret;
import whittle.model.Population;
import whittle.spi.Context;

/** Shows a policy its replication through the public interface. */
public record ReplicationContext(
    Population population, Relaxation relaxation, RandomGenerator random) implements Context {

  @Override
  public int[] classes() {
    return ClassRanges.byUser(population);
  }

  @Override
  public double price() {
    return relaxation.longRun().price(0);
  }

  @Override
  public double[][] distribution() {
    return relaxation.longRun().distribution(0);
  }

  @Override
  public double[][] serviceChances() {
    return relaxation.longRun().serviceChances(0);
  }

  @Override
  public double[][] advantages() {
    return advantages(relaxation.longRun().regrets(0));
  }

  @Override
  public OptionalInt horizon() {
    return relaxation.horizon();
  }

  @Override
  public double discount() {
    return relaxation.discount();
  }

  @Override
  public double price(long slot) {
    return relaxation.price(slot);
  }

  @Override
  public double[][] distribution(long slot) {
    return relaxation.distribution(slot);
  }

  @Override
  public double[][] serviceChances(long slot) {
    return relaxation.serviceChances(slot);
  }

  @Override
  public double[][] advantages(long slot) {
    return advantages(relaxation.regrets(slot));
  }

  private static double[][] advantages(List<Regret> regrets) {
    return regrets.stream()
        .map(
            each -> IntStream.range(0, each.ifIdle().length).mapToDouble(each::advantage).toArray())
        .toArray(double[][]::new);
  }
}
