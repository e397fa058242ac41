package whittle.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import whittle.internal.limits.Limits;
import whittle.internal.limits.Probabilities;

/** The law of the number of packets that reach one user in one slot. Immutable. */
public final class ArrivalLaw {
  private static final String PARAMETER = "arrivals";
  private static final ArrivalLaw UNIFORM = new ArrivalLaw("uniform", new double[0]);

  /** An infinite tail ends where its terms fall below this fraction of the largest. */
  private static final double NEGLIGIBLE = 1e-20;

  private final String name;
  private final double[] probabilities;

  private ArrivalLaw(String name, double[] masses) {
    this.name = name;
    int length = masses.length;
    while (length > 0 && masses[length - 1] == 0) {
      length--;
    }
    double total = Arrays.stream(masses).reduce(0, Double::sum);
    this.probabilities = Arrays.stream(masses, 0, length).map(mass -> mass / total).toArray();
  }

  /** Returns the paper's law: uniform on 0 to the class's rate less one. */
  public static ArrivalLaw uniform() {
    return UNIFORM;
  }

  /** Returns the Poisson law with a mean from 1e-6 to 10,000. */
  public static ArrivalLaw poisson(double mean) {
    requireMean(mean);
    // Ratios outward from the mode neither underflow nor depend on the platform's exp.
    int mode = (int) mean;
    double[] masses = new double[2 * mode + 200];
    masses[mode] = 1;
    for (int i = mode; i > 0 && masses[i] > NEGLIGIBLE; i--) {
      masses[i - 1] = masses[i] * i / mean;
    }
    for (int i = mode; i + 1 < masses.length && masses[i] > NEGLIGIBLE; i++) {
      masses[i + 1] = masses[i] * mean / (i + 1);
    }
    return new ArrivalLaw("poisson:" + Probabilities.spell(mean), masses);
  }

  /** Returns the geometric law on 0, 1, 2 and so on, with a mean from 1e-6 to 10,000. */
  public static ArrivalLaw geometric(double mean) {
    requireMean(mean);
    double ratio = mean / (1 + mean);
    double[] masses = new double[2 + (int) (StrictMath.log(NEGLIGIBLE) / StrictMath.log(ratio))];
    masses[0] = 1;
    for (int i = 1; i < masses.length; i++) {
      masses[i] = masses[i - 1] * ratio;
    }
    return new ArrivalLaw("geometric:" + Probabilities.spell(mean), masses);
  }

  /** Returns the law of {@code size} packets with the given probability, and otherwise none. */
  public static ArrivalLaw batch(int size, double probability) {
    Checks.within(PARAMETER, size, 1, Limits.PACKETS_PER_SLOT);
    if (!(probability > 0 && probability <= 1)) {
      throw new InputException(
          PARAMETER, "probability " + probability + " is not allowed; use above 0 and at most 1");
    }
    double[] masses = new double[size + 1];
    masses[0] = 1 - probability;
    masses[size] = probability;
    return new ArrivalLaw("batch:" + size + ":" + Probabilities.spell(probability), masses);
  }

  /** Returns the law with these probabilities of 0, 1, 2 and so on; they must sum to 1. */
  public static ArrivalLaw pmf(double... probabilities) {
    Checks.within(PARAMETER, probabilities.length, 1, Limits.PACKETS_PER_SLOT + 1);
    Checks.law(PARAMETER, probabilities);
    double[] masses = Arrays.stream(probabilities).map(Probabilities::withoutResidue).toArray();
    if (Arrays.stream(masses).skip(1).allMatch(probability -> probability == 0)) {
      throw new InputException(
          PARAMETER, "no packet ever arrives; some slots must have at least one");
    }
    return new ArrivalLaw("pmf:" + Probabilities.spell(masses), masses);
  }

  /** Returns whether this is {@link #uniform()}, for which the paper's closed forms hold. */
  public boolean isUniform() {
    return probabilities.length == 0;
  }

  /** Returns the probabilities of 0, 1, 2 and so on packets, for a class of the given rate. */
  public double[] probabilities(int rate) {
    if (!isUniform()) {
      return probabilities.clone();
    }
    double[] flat = new double[rate];
    Arrays.fill(flat, 1.0 / rate);
    return flat;
  }

  /** Returns the mean packets per slot, for a class of the given rate. */
  public double mean(int rate) {
    double[] law = probabilities(rate);
    return IntStream.range(0, law.length).mapToDouble(packets -> packets * law[packets]).sum();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ArrivalLaw law && name.equals(law.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** Returns the law as the command line spells it. */
  @Override
  public String toString() {
    return name;
  }

  private static void requireMean(double mean) {
    if (!(mean >= 1e-6 && mean <= Limits.MEAN_ARRIVALS)) {
      throw new InputException(PARAMETER, "mean " + mean + " is not allowed; use 1e-6 to 10,000");
    }
  }
}
