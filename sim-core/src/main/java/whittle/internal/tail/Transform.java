package whittle.internal.tail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Dynamics;
import whittle.internal.random.Streams;
import whittle.internal.tail.Regime.Cell;
import whittle.internal.tail.Regime.Edge;
import whittle.internal.threads.Cancellation;

/**
 * The steady log moment generating function of the counts in the linear regime, per user.
 *
 * <p>For a tilt θ over cells, log E[exp(θ·Z') | Z] = θ'·Z + M·Δ; docs/gap.md derives θ' and Δ.
 * Repeating that step until θ is negligible sums the function. Complex numbers are pairs of doubles
 * on {@code StrictMath}, so that every JVM gives the same bits.
 */
final class Transform {
  /** What is left is of the second order, so it is nothing even when multiplied by 1e12. */
  private static final double NEGLIGIBLE = 1e-9;

  private static final int USUAL_STEPS = 20_000;

  /** A large tilt may take so many times the steps of a small one. */
  private static final int PATIENCE = 8;

  private static final double SMALL_TILT = 1e-5;
  private static final double GROWN = 0.1;

  /** A tilt beyond this is on its way to overflow. */
  private static final double LARGEST_TILT = 300;

  private final Regime regime;
  private final int size;

  /**
   * The distinct post-decision states that cells take: their outcomes' chances, and cells, or
   * {@code size} for none.
   */
  private final List<double[]> chances = new ArrayList<>();

  private final List<int[]> targets = new ArrayList<>();
  private final int[] rowOfCell;
  private final int marginIdle;
  private final int marginServed;
  private final int mostSteps;

  /** A complex number. */
  record Value(double re, double im) {
    static final Value DIVERGED = new Value(Double.NaN, Double.NaN);
  }

  /**
   * Throws {@link Unmet} unless every small tilt dies out, which is local stability of the fixed
   * point.
   *
   * @param affordable the steps that this may take, if the usual ones do not suffice
   */
  Transform(Regime regime, double affordable) {
    this.regime = regime;
    size = regime.cells.size();
    int[][] places =
        regime.models.stream()
            .map(model -> IntStream.range(0, model.states()).map(state -> size).toArray())
            .toArray(int[][]::new);
    for (int i = 0; i < size; i++) {
      places[regime.cells.get(i).userClass()][regime.cells.get(i).state()] = i;
    }
    Map<List<Integer>, Integer> known = new HashMap<>();
    rowOfCell =
        regime.cells.stream()
            .mapToInt(cell -> postDecision(cell, cell.regret() > 0, places, known))
            .toArray();
    // With no margin, a channel more or less changes nothing, so any one row stands for both.
    marginIdle = regime.margin.map(cell -> postDecision(cell, false, places, known)).orElse(0);
    marginServed = regime.margin.map(cell -> postDecision(cell, true, places, known)).orElse(0);
    mostSteps = Math.max(USUAL_STEPS, PATIENCE * stepsToFade(affordable));
  }

  private int postDecision(
      Cell cell, boolean served, int[][] places, Map<List<Integer>, Integer> known) {
    Dynamics arm = regime.models.get(cell.userClass()).arm();
    int post = arm.postDecision(cell.state(), served);
    return known.computeIfAbsent(
        List.of(cell.userClass(), post),
        key -> {
          int[] states = new int[arm.chances(post).length];
          arm.targets(post, states);
          chances.add(arm.chances(post));
          targets.add(
              Arrays.stream(states).map(state -> places[cell.userClass()][state]).toArray());
          return chances.size() - 1;
        });
  }

  /** Returns log E exp(zX) / N for an edge's X, or NaN if the recursion does not die out. */
  Value at(Edge edge, double re, double im) {
    return at(edge, re, im, tilt -> {});
  }

  /** Also shows the real part of each step's tilt, by cell. */
  Value at(Edge edge, double re, double im, Consumer<double[]> tilts) {
    Recursion recursion =
        new Recursion(
            cell -> regime.cells.get(cell).rank() >= edge.rank() ? edge.side() : 0, re, im);
    recursion.sumRe = -edge.side() * re * regime.scenario.alpha();
    recursion.sumIm = -edge.side() * im * regime.scenario.alpha();
    return recursion.run(tilts);
  }

  /** Returns the steps after which a tilt that has not died out is taken to diverge. */
  int mostSteps() {
    return mostSteps;
  }

  private int stepsToFade(double affordable) {
    UniformRandomProvider random = new Streams(0).next();
    Recursion recursion = new Recursion(cell -> random.nextDouble(), SMALL_TILT, 0);
    // The largest entry in each half of the usual steps: a tilt may swing as it shrinks.
    double earlier = Double.POSITIVE_INFINITY;
    double peak = 0;
    for (int step = 1; ; step++) {
      double largest = recursion.centre();
      if (largest < NEGLIGIBLE) {
        return step;
      }
      peak = Math.max(peak, largest);
      boolean judged = step % (USUAL_STEPS / 2) == 0;
      if (!(largest < GROWN) || (judged && peak >= earlier * (1 - NEGLIGIBLE) && !isSluggish())) {
        throw new Unmet("the bound's fixed point is not locally stable under this policy");
      }
      if (judged) {
        if (step >= USUAL_STEPS && step >= affordable) {
          throw new Unmet(Unmet.TOO_SLOW);
        }
        earlier = peak;
        peak = 0;
      }
      recursion.step();
    }
  }

  /** Returns whether some move is too rare for the usual steps to show a tilt shrinking. */
  private boolean isSluggish() {
    return regime.models.stream().anyMatch(model -> model.arm().slowestChance() < NEGLIGIBLE);
  }

  private final class Recursion {
    final double[] re = new double[size + 1];
    final double[] im = new double[size + 1];
    double sumRe;
    double sumIm;

    // exp(θ) - 1 by cell, exp of θ's real part times its cosine, and λ by post-decision state.
    private final double[] lessOneRe = new double[size + 1];
    private final double[] expIm = new double[size + 1];
    private final double[] expRe = new double[size + 1];
    private final double[] logRe = new double[chances.size()];
    private final double[] logIm = new double[chances.size()];

    Recursion(IntToDoubleFunction direction, double scaleRe, double scaleIm) {
      for (int cell = 0; cell < size; cell++) {
        double along = direction.applyAsDouble(cell);
        re[cell] = along * scaleRe;
        im[cell] = along * scaleIm;
      }
    }

    Value run(Consumer<double[]> tilts) {
      for (int step = 0; step < mostSteps; step++) {
        double largest = centre();
        if (!(largest < LARGEST_TILT)) {
          break;
        }
        tilts.accept(re);
        if (largest < NEGLIGIBLE) {
          return new Value(sumRe, sumIm);
        }
        step();
      }
      return Value.DIVERGED;
    }

    /** Moves each class's mean out of the tilt and into the sum. Returns the largest entry left. */
    private double centre() {
      double largest = 0;
      for (int from = 0, to = 0; from < size; from = to) {
        int userClass = regime.cells.get(from).userClass();
        double meanRe = 0;
        double meanIm = 0;
        for (; to < size && regime.cells.get(to).userClass() == userClass; to++) {
          meanRe += regime.cells.get(to).mass() * re[to];
          meanIm += regime.cells.get(to).mass() * im[to];
        }
        sumRe += meanRe;
        sumIm += meanIm;
        double share = regime.models.get(userClass).share();
        for (int cell = from; cell < to; cell++) {
          re[cell] -= meanRe / share;
          im[cell] -= meanIm / share;
          largest = Math.max(largest, Math.abs(re[cell]) + Math.abs(im[cell]));
        }
      }
      return largest;
    }

    private void step() {
      Cancellation.check();

      for (int cell = 0; cell <= size; cell++) {
        double lessOne = StrictMath.expm1(re[cell]);
        double modulus = lessOne > -0.5 ? lessOne + 1 : StrictMath.exp(re[cell]);
        double sine = im[cell] == 0 ? 0 : StrictMath.sin(im[cell] / 2);
        double versine = 2 * sine * sine;
        lessOneRe[cell] = lessOne - modulus * versine;
        expRe[cell] = modulus * (1 - versine);
        expIm[cell] = im[cell] == 0 ? 0 : modulus * StrictMath.sin(im[cell]);
      }
      for (int post = 0; post < logRe.length; post++) {
        logMean(post);
      }
      double deltaRe = logRe[marginServed] - logRe[marginIdle];
      double deltaIm = logIm[marginServed] - logIm[marginIdle];
      sumRe += regime.scenario.alpha() * deltaRe;
      sumIm += regime.scenario.alpha() * deltaIm;
      for (int cell = 0; cell < size; cell++) {
        boolean served = regime.cells.get(cell).regret() > 0;
        re[cell] = logRe[rowOfCell[cell]] - (served ? deltaRe : 0);
        im[cell] = logIm[rowOfCell[cell]] - (served ? deltaIm : 0);
      }
    }

    /** The sum is multiplied by N, so a mean near 1 is kept as its excess over 1. */
    private void logMean(int post) {
      double[] weights = chances.get(post);
      int[] cells = targets.get(post);
      double excess = 0;
      double real = 0;
      double imaginary = 0;
      for (int i = 0; i < weights.length; i++) {
        excess += weights[i] * lessOneRe[cells[i]];
        real += weights[i] * expRe[cells[i]];
        imaginary += weights[i] * expIm[cells[i]];
      }
      logRe[post] =
          Math.abs(excess) < 0.5
              ? StrictMath.log1p(excess * (2 + excess) + imaginary * imaginary) / 2
              : StrictMath.log(StrictMath.hypot(real, imaginary));
      logIm[post] = imaginary == 0 && real > 0 ? 0 : StrictMath.atan2(imaginary, real);
    }
  }
}
