package whittle.internal.engine;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import whittle.internal.arm.ClassModel;
import whittle.internal.limits.Apportionment;
import whittle.internal.selection.Occupancy;
import whittle.internal.theory.ClassOptimum;
import whittle.internal.theory.RelaxedOptimum;
import whittle.model.InitialState;
import whittle.model.Population;
import whittle.model.Start;

/** Turns a start into fractions of all users, or into whole users, by class and state. */
public final class Starts {
  private Starts() {}

  public static double[][] fractions(RelaxedOptimum optimum, InitialState start) {
    return fractions(
        optimum.classes().stream().map(ClassOptimum::model).toList(), () -> optimum, start);
  }

  /** Likewise, and asks for the optimum only if some class starts at its fixed point. */
  public static double[][] fractions(
      List<ClassModel> models, Supplier<RelaxedOptimum> optimum, InitialState start) {
    double[][] fractions = new double[models.size()][];
    for (int k = 0; k < fractions.length; k++) {
      ClassModel model = models.get(k);
      double[] law = law(model, k, optimum, start);
      fractions[k] = model.byState(state -> law[state] * model.share());
    }
    return fractions;
  }

  /** Returns the law of one class's users. */
  public static double[] law(
      ClassModel model, int userClass, Supplier<RelaxedOptimum> optimum, InitialState start) {
    Optional<Start> named = start.ofClass(userClass).named();
    return named.isEmpty()
        ? law(start.ofClass(userClass).sizes(), model.states())
        : named.get() == Start.FIXED_POINT
            ? optimum.get().classes().get(userClass).law()
            : model.arm().start(named.get() == Start.FULL);
  }

  private static double[] law(List<BigDecimal> sizes, int states) {
    BigDecimal total = sizes.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    return Arrays.copyOf(
        sizes.stream()
            .mapToDouble(size -> size.divide(total, MathContext.DECIMAL128).doubleValue())
            .toArray(),
        states);
  }

  /** A mix is rounded from its own decimals, so that equal remainders stay equal. */
  public static Occupancy users(
      Population population, Supplier<RelaxedOptimum> optimum, InitialState start) {
    double[][] fractions = fractions(ClassModel.of(population.scenario()), optimum, start);
    return users(population, fractions, k -> start.ofClass(k).sizes());
  }

  /** Rounds each class's fractions to its users. */
  public static Occupancy users(Population population, double[][] fractions) {
    return users(population, fractions, k -> List.of());
  }

  private static Occupancy users(
      Population population, double[][] fractions, IntFunction<List<BigDecimal>> exact) {
    double[][] users = new double[fractions.length][];
    for (int k = 0; k < users.length; k++) {
      List<BigDecimal> sizes =
          exact.apply(k).isEmpty()
              ? Arrays.stream(fractions[k]).mapToObj(BigDecimal::new).toList()
              : exact.apply(k);
      long[] whole = Apportionment.of(population.users(k), sizes);
      users[k] =
          Arrays.copyOf(Arrays.stream(whole).asDoubleStream().toArray(), fractions[k].length);
    }
    return Occupancy.of(users);
  }
}
