package whittle.internal.arm;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.internal.markov.Link;
import whittle.model.UserClass;

/**
 * The queue as an arm, and the one place that writes out its transition:
 *
 * <pre>q' = min(max(q - rate * served, 0) + arrivals, buffer)</pre>
 *
 * A state, and also a post-decision one, is a queue length times the {@link Link}'s phases, plus
 * the phase. An outcome is the packets that arrive and the next phase, in that order.
 */
sealed class Queue implements Dynamics permits PaperQueue {
  private final Object identity;
  private final Link link;
  private final int buffer;
  private final int phases;
  private final double[] stationary;

  /** Counts above the buffer all fill it, so they are folded into its entry. */
  private final double[] arrivals;

  private final double foldedPackets;

  /** By state. These save the inner loops a division. */
  private final int[] lengths;

  private final int[] sent;

  /** By phase. */
  private final double[][] chances;

  /** By outcome. */
  private final int[] packets;

  private final int[] nextPhases;

  Queue(UserClass given, Link link, int buffer, int mostArrivals) {
    this.identity = List.of(given.rate(), buffer, given.arrivals(), given.fading(), given.bursts());
    this.link = link;
    this.buffer = buffer;
    this.phases = link.phases();
    this.stationary = phases == 1 ? new double[] {1} : link.stationary();
    double[] law = given.arrivals().probabilities(given.rate());
    double folded = 0;
    for (int count = law.length - 1; count > mostArrivals; count--) {
      law[mostArrivals] += law[count];
      folded += (count - mostArrivals) * law[count];
    }
    this.arrivals = Arrays.copyOf(law, Math.min(law.length, mostArrivals + 1));
    this.foldedPackets = folded * onFraction();
    this.lengths = new int[(buffer + 1) * phases];
    this.sent = new int[lengths.length];
    for (int state = 0; state < lengths.length; state++) {
      lengths[state] = state / phases;
      sent[state] = Math.min(lengths[state], link.rate(state % phases));
    }
    int[] outcomes =
        IntStream.range(0, arrivals.length * phases)
            .filter(each -> each < phases || link.isOn(each % phases))
            .toArray();
    this.packets = Arrays.stream(outcomes).map(each -> each / phases).toArray();
    this.nextPhases = Arrays.stream(outcomes).map(each -> each % phases).toArray();
    this.chances = new double[phases][outcomes.length];
    for (int phase = 0; phase < phases; phase++) {
      for (int i = 0; i < outcomes.length; i++) {
        chances[phase][i] =
            link.transition(phase, nextPhases[i])
                * (link.isOn(nextPhases[i]) ? arrivals[packets[i]] : 1);
      }
    }
  }

  /** Returns a class's queue. This is where the paper's case is told from the others. */
  static Queue of(UserClass given, int buffer) {
    Link link =
        new Link(
            given.fading().rates(given.rate()),
            given.fading()::transition,
            given.bursts().goingOff(),
            given.bursts().comingOn());
    return given.arrivals().isUniform() && link.isAlways(given.rate())
        ? new PaperQueue(given, link, buffer)
        : new Queue(given, link, buffer, buffer);
  }

  final int buffer() {
    return buffer;
  }

  @Override
  public final int rate(int state) {
    return link.rate(state % phases);
  }

  @Override
  public final double load() {
    return offered() / link.rate(phases - 1);
  }

  @Override
  public final double offered() {
    double mean = 0;
    for (int count = 1; count < arrivals.length; count++) {
      mean += count * arrivals[count];
    }
    return mean * onFraction() + foldedPackets;
  }

  private double onFraction() {
    return IntStream.range(0, phases)
        .filter(link::isOn)
        .mapToDouble(phase -> stationary[phase])
        .sum();
  }

  @Override
  public final int states() {
    return lengths.length;
  }

  @Override
  public final double cost(int state, boolean served) {
    return lengths[state];
  }

  @Override
  public final int postDecisionStates() {
    return lengths.length;
  }

  @Override
  public final int postDecision(int state, boolean served) {
    return served ? state - sent[state] * phases : state;
  }

  @Override
  public final double[] chances(int post) {
    return chances[post - lengths[post] * phases];
  }

  @Override
  public final void targets(int post, int[] into) {
    int length = lengths[post];
    for (int i = 0; i < packets.length; i++) {
      into[i] = Math.min(length + packets[i], buffer) * phases + nextPhases[i];
    }
  }

  @Override
  public final int mostOutcomes() {
    return packets.length;
  }

  @Override
  public final int dropped(int post, int outcome) {
    return Math.max(lengths[post] + packets[outcome] - buffer, 0);
  }

  @Override
  public final double foldedPackets() {
    return foldedPackets;
  }

  @Override
  public final int level(int state) {
    return lengths[state];
  }

  @Override
  public final int sent(int state) {
    return sent[state];
  }

  @Override
  public final double[] start(boolean high) {
    double[] law = new double[states()];
    System.arraycopy(stationary, 0, law, high ? buffer * phases : 0, phases);
    return law;
  }

  @Override
  public final int[] traps() {
    return Arrays.stream(lengths).map(length -> length == buffer ? 0 : -1).toArray();
  }

  @Override
  public final Object identity() {
    return identity;
  }

  @Override
  public final double unit(double centre, double reach) {
    return 1;
  }

  /** Only the link counts: a rare arrival delays no packet that is already there. */
  @Override
  public final double slowestChance() {
    return MatrixArm.chain(link.matrix()).slowestChance();
  }

  @Override
  public final boolean hasPackets() {
    return true;
  }

  @Override
  public final Optional<QueueLayout> queueLayout() {
    return Optional.of(new QueueLayout(buffer, phases));
  }

  @Override
  public final boolean isPlainQueue() {
    return phases == 1;
  }

  @Override
  public final Optional<Dynamics> exogenousChain() {
    return Optional.of(MatrixArm.chain(link.matrix()));
  }

  @Override
  public final boolean isCommunicating() {
    return true;
  }

  @Override
  public final String describe(int state) {
    return "a queue of " + level(state) + (phases > 1 ? " at rate " + rate(state) : "");
  }

  @Override
  public final String sizeParameter() {
    return "buffer";
  }
}
