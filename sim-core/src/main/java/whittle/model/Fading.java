package whittle.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import whittle.internal.limits.Limits;
import whittle.internal.limits.Probabilities;
import whittle.internal.markov.Chain;
import whittle.internal.markov.ClosedSets;
import whittle.internal.markov.SparseRows;

/** How a user's rate changes from slot to slot: a Markov chain of rates. Immutable. */
public final class Fading {
  private static final String PARAMETER = "fading";

  /** Stands for the class's own rate. */
  private static final int OWN = -1;

  private static final Fading NONE = new Fading("none", new int[] {OWN}, new double[][] {{1}});

  private final String name;
  private final int[] rates;
  private final double[][] transitions;

  private Fading(String name, int[] rates, double[][] transitions) {
    this.name = name;
    this.rates = rates;
    this.transitions = transitions;
  }

  /** Returns the channel that always has the class's rate. */
  public static Fading none() {
    return NONE;
  }

  /**
   * Returns the Gilbert-Elliott channel, by its chances per slot. When on, it has the class's rate.
   */
  public static Fading onOff(double goingOff, double comingOn) {
    double[][] chain = OnOff.chain(PARAMETER, "the channel", goingOff, comingOn);
    return new Fading(
        OnOff.spell(goingOff, comingOn),
        chain.length == 1 ? NONE.rates : new int[] {0, OWN},
        chain);
  }

  /** Returns the channel whose rate is drawn afresh in each slot. */
  public static Fading iid(int[] rates, double[] probabilities) {
    requireRates(rates, probabilities.length);
    double[] law = Checks.law(PARAMETER, probabilities);
    String terms =
        IntStream.range(0, rates.length)
            .mapToObj(i -> rates[i] + "=" + Probabilities.spell(probabilities[i]))
            .collect(Collectors.joining(","));
    return sorted(
        "iid:" + terms,
        rates,
        Collections.nCopies(law.length, law).toArray(double[][]::new),
        i -> law[i] > 0);
  }

  /**
   * Returns the chain of up to 16 rates with a row of transitions for each. Each must lead to all.
   */
  public static Fading markov(int[] rates, double[][] transitions) {
    requireRates(rates, transitions.length);
    StringBuilder name =
        new StringBuilder("markov:")
            .append(
                Arrays.stream(rates).mapToObj(String::valueOf).collect(Collectors.joining(",")));
    double[][] chain = new double[rates.length][];
    for (int from = 0; from < rates.length; from++) {
      requireRates(rates, transitions[from].length);
      chain[from] = Checks.law(PARAMETER, transitions[from]);
      name.append('/').append(Probabilities.spell(transitions[from]));
    }
    int[] closed =
        ClosedSets.of(
            rates.length,
            from -> IntStream.range(0, rates.length).filter(to -> chain[from][to] > 0).toArray());
    if (Arrays.stream(closed).anyMatch(set -> set != 0)) {
      throw new InputException(
          PARAMETER, "some rate never leads to some other; use a chain in which each leads to all");
    }
    return sorted(name.toString(), rates, chain, i -> true);
  }

  /** Returns an empty fit, to be given a trace of rates. */
  public static Fit fit() {
    return new Fit();
  }

  /** Returns the rates that occur, in increasing order, for a class of the given rate. */
  public int[] rates(int classRate) {
    return Arrays.stream(rates).map(rate -> rate == OWN ? classRate : rate).toArray();
  }

  /** Returns the chance of going from one of {@link #rates} to another, by their places. */
  public double transition(int from, int to) {
    return transitions[from][to];
  }

  /** Returns the long-run mean of the rate, for a class of the given rate. */
  public double meanRate(int classRate) {
    int[] all = rates(classRate);
    double[] law = Chain.law(SparseRows.of(transitions));
    return IntStream.range(0, all.length).mapToDouble(i -> all[i] * law[i]).sum();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Fading fading && name.equals(fading.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** Returns the model as the command line spells it. */
  @Override
  public String toString() {
    return name;
  }

  private static void requireRates(int[] rates, int given) {
    if (rates.length < 1 || rates.length > Limits.FADING_RATES) {
      throw new InputException(PARAMETER, rates.length + " rates are not allowed; use 1 to 16");
    }
    if (given != rates.length || Arrays.stream(rates).distinct().count() != given) {
      throw new InputException(PARAMETER, "give each rate once, with a probability for each");
    }
    Arrays.stream(rates).forEach(rate -> Checks.within(PARAMETER, rate, 0, Limits.RATE));
  }

  private static Fading sorted(String name, int[] rates, double[][] chain, IntPredicate occurs) {
    int[] order =
        IntStream.range(0, rates.length)
            .filter(occurs)
            .boxed()
            .sorted(Comparator.comparingInt(i -> rates[i]))
            .mapToInt(i -> i)
            .toArray();
    if (rates[order[order.length - 1]] == 0) {
      throw new InputException(PARAMETER, "the channel never comes on; give it some rate above 0");
    }
    return new Fading(
        name,
        Arrays.stream(order).map(i -> rates[i]).toArray(),
        Arrays.stream(order)
            .mapToObj(from -> Arrays.stream(order).mapToDouble(to -> chain[from][to]).toArray())
            .toArray(double[][]::new));
  }

  /** Counts a trace's transitions, slot by slot, in constant memory. */
  public static final class Fit {
    private final List<Integer> seen = new ArrayList<>();
    private final long[][] counts = new long[Limits.FADING_RATES][Limits.FADING_RATES];
    private int last = -1;

    private Fit() {}

    /** Takes the next slot's rate. */
    public Fit add(int rate) {
      int place = seen.indexOf(rate);
      if (place < 0) {
        if (seen.size() == Limits.FADING_RATES) {
          throw new InputException(
              PARAMETER,
              "the trace has more than 16 different rates; round them to at most 16 levels");
        }
        place = seen.size();
        seen.add(rate);
      }
      if (last >= 0) {
        counts[last][place]++;
      }
      last = place;
      return this;
    }

    /**
     * Returns the chain. The last slot leads to the first, so each rate keeps its share of slots.
     */
    public Fading build() {
      int[] rates = seen.stream().mapToInt(rate -> rate).sorted().toArray();
      double[][] chain = new double[rates.length][];
      for (int i = 0; i < rates.length; i++) {
        int from = seen.indexOf(rates[i]);
        long[] row = counts[from].clone();
        row[0] += from == last ? 1 : 0;
        double total = (double) Arrays.stream(row).sum();
        chain[i] =
            Arrays.stream(rates)
                .mapToDouble(rate -> (double) row[seen.indexOf(rate)] / total)
                .toArray();
      }
      return markov(rates, chain);
    }
  }
}
