package whittle.internal.tail;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import whittle.internal.tail.Regime.Edge;

/**
 * The minimum of an edge's transform K(s) = log E exp(sX), per user.
 *
 * @param at the s that minimises it
 * @param exponent less the minimum: the edge is crossed about exp(-N * exponent) of the time
 * @param curvature K'' there
 */
record Saddle(Transform transform, Edge edge, double at, double exponent, double curvature) {
  private static final double FIRST_GUESS = 1.0 / 16;
  private static final double STEEPEST = 64;
  private static final double WIDTHS = 7;
  private static final double GROWTH = 0.01;
  private static final double ROUNDING = 1e-12;
  private static final int MOST_POINTS = 4_000;
  private static final double IMAGINARY_STEP = 1e-6;

  /** Steps are relative to the tilt plus this, so that they do not vanish at 0. */
  private static final double LEAST_SCALE = 1e-3;

  private static final double RELATIVE_STEP = 1e-3;
  private static final double RISING = 1e-9;
  private static final double RELATIVE_ACCURACY = 1e-8;
  private static final double ABSOLUTE_ACCURACY = 1e-14;
  private static final double POINTS_PER_WIDTH = 1.25;
  private static final int POINTS_TO_THE_POLE = 4;

  /** Returns the minimum, or nothing if the edge cannot be reached. */
  static Optional<Saddle> of(Transform transform, Edge edge) {
    // A step along the imaginary axis gives the slope without subtracting.
    DoubleUnaryOperator slope =
        s ->
            transform.at(edge, s, IMAGINARY_STEP * (s + LEAST_SCALE)).im()
                / (IMAGINARY_STEP * (s + LEAST_SCALE));
    double low = 0;
    double high = FIRST_GUESS;
    double diverges = Double.POSITIVE_INFINITY;
    for (double rise = slope.applyAsDouble(high);
        !(rise > RISING);
        rise = slope.applyAsDouble(high)) {
      diverges = Double.isNaN(rise) ? high : diverges;
      low = Double.isNaN(rise) ? low : high;
      if (low >= STEEPEST) {
        return Optional.empty();
      }
      if (diverges - low < RELATIVE_STEP * (low + LEAST_SCALE)) {
        throw new Unmet("the transform diverges before it reaches the edge");
      }
      high = Math.min(2 * low + (low == 0 ? diverges : 0), (low + diverges) / 2);
    }
    double at =
        slope.applyAsDouble(low) >= 0
            ? low
            : new BrentSolver(RELATIVE_ACCURACY, ABSOLUTE_ACCURACY, 0).findRoot(slope, low, high);
    double step = RELATIVE_STEP * (at + LEAST_SCALE);
    return Optional.of(
        new Saddle(
            transform,
            edge,
            at,
            -transform.at(edge, at, 0).re(),
            (slope.applyAsDouble(at + step) - slope.applyAsDouble(at)) / step));
  }

  /**
   * Returns E[max(X, 0)] over exp(-N * exponent), by the trapezoid rule along the line through the
   * minimum; or NaN if N is too small for that.
   */
  double meanExcess(double users) {
    double width = 1 / Math.sqrt(users * curvature);
    double range = Math.min(Math.PI, WIDTHS * width);
    // The rule's error is exp(-2π² (width / step)²) from the bell, and exp(-2π s / step) from the
    // pole at 0.
    double points = Math.ceil(range / Math.min(width / POINTS_PER_WIDTH, at / POINTS_TO_THE_POLE));
    if (!(points <= MOST_POINTS)) {
      return Double.NaN;
    }
    double sum = 0;
    for (int i = 0; i <= points; i++) {
      double t = range * i / points;
      Transform.Value k = transform.at(edge, at, t);
      // No true transform grows away from the real axis; this one may, where N is too small.
      if (users * (k.re() + exponent) > GROWTH + users * ROUNDING) {
        return Double.NaN;
      }
      double sinhRe = 2 * StrictMath.sinh(at / 2) * StrictMath.cos(t / 2);
      double sinhIm = 2 * StrictMath.cosh(at / 2) * StrictMath.sin(t / 2);
      double term =
          StrictMath.exp(users * (k.re() + exponent))
              / (sinhRe * sinhRe + sinhIm * sinhIm)
              * StrictMath.cos(users * k.im() - 2 * StrictMath.atan2(sinhIm, sinhRe));
      // At the far end of the circle a post-decision state's mean can be exactly 0, and so is then
      // the term.
      sum += t == Math.PI && Double.isNaN(term) ? 0 : i == 0 || i == points ? term / 2 : term;
    }
    return sum * range / points / Math.PI;
  }
}
