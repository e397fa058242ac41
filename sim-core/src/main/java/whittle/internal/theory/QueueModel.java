package whittle.internal.theory;

import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import whittle.model.ArrivalLaw;
import whittle.model.Scenario;
import whittle.model.UserClass;

/**
 * One class in the form that computations use.
 *
 * @param share the class's fraction of all users
 * @param arrivals the probabilities of 0, 1, 2 and so on packets. Unless the law is uniform, counts
 *     above the buffer are folded into the buffer's entry, since they all fill it.
 * @param foldedPackets the mean packets per user and slot that folding removed; all are drops
 */
public record QueueModel(
    int rate,
    int buffer,
    double weight,
    double share,
    ArrivalLaw law,
    double[] arrivals,
    double foldedPackets) {

  /** Returns the models of a scenario's classes. */
  public static List<QueueModel> of(Scenario scenario) {
    return scenario.classes().stream().map(userClass -> of(scenario, userClass)).toList();
  }

  static QueueModel of(Scenario scenario, UserClass userClass) {
    int buffer = scenario.buffer();
    ArrivalLaw law = userClass.arrivals();
    double[] arrivals = law.probabilities(userClass.rate());
    double folded = 0;
    if (!law.isUniform() && arrivals.length > buffer + 1) {
      for (int packets = arrivals.length - 1; packets > buffer; packets--) {
        arrivals[buffer] += arrivals[packets];
        folded += (packets - buffer) * arrivals[packets];
      }
      arrivals = Arrays.copyOf(arrivals, buffer + 1);
    }
    double share =
        userClass.share().divide(scenario.totalShare(), MathContext.DECIMAL128).doubleValue();
    return new QueueModel(
        userClass.rate(), buffer, userClass.weight().doubleValue(), share, law, arrivals, folded);
  }

  /** Returns the largest count in {@link #arrivals}. */
  public int mostArrivals() {
    return arrivals.length - 1;
  }

  /** Returns the mean packets offered per user and slot. */
  public double meanArrivals() {
    return ClassOptimum.mean(arrivals) + foldedPackets;
  }

  /** Returns what a served user has left before arrivals. */
  public int afterService(int queue) {
    return Math.max(queue - rate, 0);
  }

  /** Returns, for each queue length before arrivals, the mean of the values after them. */
  double[] expectAfterArrivals(double[] values) {
    double[] expected = new double[buffer + 1];
    for (int queue = 0; queue <= buffer; queue++) {
      double sum = 0;
      for (int packets = 0; packets < arrivals.length; packets++) {
        sum += arrivals[packets] * values[Math.min(queue + packets, buffer)];
      }
      expected[queue] = sum;
    }
    return expected;
  }
}
