package whittle.internal.markov;

import java.util.stream.IntStream;

/** A queue's channel and source together: a chain of phases, by rate and then off before on. */
public final class Link {
  private final int[] rates;
  private final double[][] channel;
  private final double[][] source;

  /** The chance of going from one of a channel's rates to another, by their places. */
  @FunctionalInterface
  public interface Channel {
    double transition(int from, int to);
  }

  /** Takes the channel's chain, and the source's chances of going off and of coming on. */
  public Link(int[] rates, Channel channel, double off, double on) {
    this.rates = rates;
    this.channel = matrix(rates.length, channel);
    source = off == 0 ? new double[][] {{1}} : new double[][] {{1 - on, on}, {off, 1 - off}};
  }

  private static double[][] matrix(int size, Channel chain) {
    double[][] matrix = new double[size][size];
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        matrix[from][to] = chain.transition(from, to);
      }
    }
    return matrix;
  }

  /** Returns whether the channel always has this rate, and the source is always on. */
  public boolean isAlways(int rate) {
    return phases() == 1 && rate(0) == rate;
  }

  public double[][] matrix() {
    return matrix(phases(), this::transition);
  }

  public int phases() {
    return rates.length * source.length;
  }

  public int rate(int phase) {
    return rates[phase / source.length];
  }

  public boolean isOn(int phase) {
    return phase % source.length == source.length - 1;
  }

  public double transition(int from, int to) {
    int ways = source.length;
    return channel[from / ways][to / ways] * source[from % ways][to % ways];
  }

  /** Returns the product of the two stationary laws, which holds even if both are periodic. */
  public double[] stationary() {
    double[] ofRates = Chain.law(SparseRows.of(channel));
    double[] ofSource = Chain.law(SparseRows.of(source));
    return IntStream.range(0, phases())
        .mapToDouble(phase -> ofRates[phase / source.length] * ofSource[phase % source.length])
        .toArray();
  }
}
