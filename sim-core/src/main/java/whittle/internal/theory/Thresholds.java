package whittle.internal.theory;

import java.math.BigInteger;

/**
 * One user with uniform arrivals who is served whenever the queue is above a threshold, from -1 to
 * the buffer. The formulas are those of Kriouile, Assaad and Larrañaga; see docs/model.md.
 */
public final class Thresholds {
  private final int rate;
  private final int buffer;

  /** From this threshold on, arrivals can be cut off, and part of the law is geometric. */
  private final int geometricFrom;

  /** The denominator common to every exact mean queue and idle fraction. */
  private final BigInteger scale;

  public Thresholds(int rate, int buffer) {
    this.rate = rate;
    this.buffer = buffer;
    this.geometricFrom = Math.max(buffer - rate, 0);
    this.scale = BigInteger.valueOf(rate).pow(buffer - geometricFrom + 2);
  }

  /** A threshold's idle fraction and mean queue, both times the common denominator. */
  record Point(int threshold, BigInteger idle, BigInteger queue) {}

  /** Returns the stationary law. */
  double[] law(int threshold) {
    double[] law = new double[buffer + 1];
    if (threshold == buffer) {
      law[buffer] = 1;
      return law;
    }
    for (int queue = 0; queue <= buffer; queue++) {
      law[queue] = (double) linearPart(threshold, queue) / (rate * rate);
    }
    if (threshold >= geometricFrom || buffer < rate) {
      double power = 1;
      for (int queue = threshold; queue >= geometricFrom; queue--) {
        law[queue] = power / rate;
        power *= 1 - 1.0 / rate;
      }
      law[buffer] = Math.max(0, law[buffer] + power);
    }
    return law;
  }

  public Ratio idleFraction(int threshold) {
    return new Ratio(point(threshold).idle(), scale);
  }

  public Ratio meanQueue(int threshold) {
    return new Ratio(point(threshold).queue(), scale);
  }

  Point point(int threshold) {
    if (threshold == buffer) {
      return new Point(threshold, scale, scale.multiply(BigInteger.valueOf(buffer)));
    }
    long idle = 0;
    long queue = 0;
    int last = Math.min(buffer, threshold + rate);
    for (int i = Math.max(0, threshold - rate); i <= last; i++) {
      long mass = linearPart(threshold, i);
      idle += i <= threshold ? mass : 0;
      queue += i * mass;
    }
    BigInteger unit = scale.divide(BigInteger.valueOf((long) rate * rate));
    BigInteger scaledIdle = unit.multiply(BigInteger.valueOf(idle));
    BigInteger scaledQueue = unit.multiply(BigInteger.valueOf(queue));
    if (threshold >= geometricFrom || buffer < rate) {
      // With x = 1 - 1/R, the k geometric terms have mass 1 - x^k and first moment
      // (n - R + 1)(1 - x^k) + k x^k. The remaining x^k sits on the buffer.
      int terms = threshold - geometricFrom + 1;
      BigInteger power =
          BigInteger.valueOf(rate - 1L)
              .pow(terms)
              .multiply(BigInteger.valueOf(rate).pow(buffer - geometricFrom + 2 - terms));
      BigInteger mass = scale.subtract(power);
      scaledIdle = scaledIdle.add(mass);
      scaledQueue =
          scaledQueue
              .add(mass.multiply(BigInteger.valueOf(threshold - rate + 1L)))
              .add(power.multiply(BigInteger.valueOf((long) terms + buffer)));
    }
    return new Point(threshold, scaledIdle, scaledQueue);
  }

  /** Returns the part of a probability that is not a power of 1 - 1/R, times R squared. */
  private long linearPart(int threshold, int queue) {
    if (queue == buffer && (threshold >= geometricFrom || buffer < rate)) {
      return -(buffer - 1L - threshold) * rate;
    }
    if (queue <= threshold) {
      return queue >= geometricFrom ? 0 : Math.max(0, rate - (threshold - queue));
    }
    return queue < rate ? rate : Math.max(0, rate - (queue - threshold));
  }
}
