package whittle.internal.planning;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.Memo;
import whittle.internal.theory.Regret;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.Scenario;
import whittle.model.Ties;

/** The long run's relaxed problem, which is solved on first use. */
public final class LongRun implements Relaxation {
  private final Supplier<RelaxedOptimum> optimum;
  private final Supplier<List<Regret>> regrets;

  public LongRun(Scenario scenario, Ties ties) {
    optimum = Memo.once(() -> RelaxedOptimum.of(scenario, ties));
    regrets = Memo.once(() -> Regret.of(optimum.get()));
  }

  public RelaxedOptimum optimum() {
    return optimum.get();
  }

  @Override
  public OptionalInt horizon() {
    return OptionalInt.empty();
  }

  @Override
  public double discount() {
    return 1;
  }

  @Override
  public LongRun longRun() {
    return this;
  }

  @Override
  public double price(long slot) {
    return optimum().multiplier();
  }

  @Override
  public List<Regret> regrets(long slot) {
    return regrets.get();
  }

  @Override
  public double[][] distribution(long slot) {
    return optimum().classes().stream().map(ClassOptimum::law).toArray(double[][]::new);
  }

  @Override
  public double[][] serviceChances(long slot) {
    return optimum().classes().stream().map(ClassOptimum::serviceChances).toArray(double[][]::new);
  }
}
