package whittle.internal.arm;

import java.util.stream.IntStream;
import whittle.model.Fading;
import whittle.model.UserClass;

/** A queue's channel and source together: a chain of phases, by rate and then off before on. */
public final class Link {
  private final Fading fading;
  private final int[] rates;
  private final double[][] source;

  public Link(UserClass queue) {
    fading = queue.fading();
    rates = fading.rates(queue.rate());
    double off = queue.bursts().goingOff();
    double on = queue.bursts().comingOn();
    source = off == 0 ? new double[][] {{1}} : new double[][] {{1 - on, on}, {off, 1 - off}};
  }

  /** Returns a class's phases. */
  public static int count(UserClass queue) {
    return new Link(queue).phases();
  }

  /** Returns whether the class always has its own rate, and its source is always on. */
  public static boolean isPlain(UserClass queue) {
    Link link = new Link(queue);
    return link.phases() == 1 && link.rate(0) == queue.rate();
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

  double transition(int from, int to) {
    int ways = source.length;
    return fading.transition(from / ways, to / ways) * source[from % ways][to % ways];
  }

  /** Returns the product of the two stationary laws, which holds even if both are periodic. */
  double[] stationary() {
    double[][] channel = new double[rates.length][rates.length];
    for (int from = 0; from < rates.length; from++) {
      for (int to = 0; to < rates.length; to++) {
        channel[from][to] = fading.transition(from, to);
      }
    }
    double[] ofRates = Chain.longRun(channel, 0);
    double[] ofSource = Chain.longRun(source, 0);
    return IntStream.range(0, phases())
        .mapToDouble(phase -> ofRates[phase / source.length] * ofSource[phase % source.length])
        .toArray();
  }
}
