package whittle.internal.arm;

import java.util.Arrays;
import java.util.stream.IntStream;
import whittle.internal.markov.Transitions;

/**
 * How one user moves and what it costs: the one form in which theory and engines see an arm.
 *
 * <p>A slot has two halves. The action takes a state to a <em>post-decision state</em>, {@code
 * post} for short, with no chance in it; for a queue, that is what service leaves. Chance then
 * takes that to the next state, by one of a few laws. Arrays that are returned must not be changed.
 */
public interface Dynamics extends Packets, Structure {
  int states();

  /** Returns one slot's cost, before the class's weight. */
  double cost(int state, boolean served);

  /** Returns the cost of ending an episode in this state. */
  default double finalCost(int state) {
    return 0;
  }

  int postDecisionStates();

  int postDecision(int state, boolean served);

  /**
   * Returns the probabilities of the outcomes. Post-decision states of one law return one array.
   */
  double[] chances(int post);

  /** Writes the state that each of those outcomes leads to. */
  void targets(int post, int[] into);

  /** Returns a number of outcomes that no post-decision state exceeds. */
  int mostOutcomes();

  /** Returns the law of the state when a user starts at the low end, or at the high end. */
  double[] start(boolean high);

  /** Numbers the sets of states that a user who is never served cannot leave; others get -1. */
  int[] traps();

  /** Returns a small object that is equal for arms that move alike and cost the same. */
  Object identity();

  /**
   * Returns a typical difference between the costs that lie within reach of a centre, against which
   * rounding is judged. It is 0 if they are all equal.
   */
  double unit(double centre, double reach);

  /** Returns about the least chance of a move that the arm needs in order to forget its state. */
  double slowestChance();

  /** Returns, for each post-decision state, the mean of these values of the next state. */
  default double[] expect(double[] values) {
    double[] expected = new double[postDecisionStates()];
    int[] targets = new int[mostOutcomes()];
    for (int post = 0; post < expected.length; post++) {
      double[] chances = chances(post);
      targets(post, targets);
      for (int i = 0; i < chances.length; i++) {
        expected[post] += chances[i] * values[targets[i]];
      }
    }
    return expected;
  }

  /**
   * Adds to {@code next} where the mass in these post-decision states goes. {@code targets} is
   * scratch space.
   */
  default void spread(Cells posts, Cells next, int[] targets) {
    for (int post = posts.bottom(); post <= posts.top(); post++) {
      if (posts.get(post) != 0) {
        targets(post, targets);
        next.addEach(targets, chances(post), posts.get(post));
      }
    }
  }

  /**
   * Returns the multiplications that {@link #spread} takes for a post-decision state, beyond a
   * constant few.
   */
  default int spreadWork() {
    return mostOutcomes();
  }

  /** Returns a state in the user's words. */
  String describe(int state);

  /** Returns the input that sets the number of states, for a message that asks for fewer. */
  String sizeParameter();

  /** Returns the chain of a user who is served in just these states. */
  default Transitions under(boolean[] served) {
    return new PolicyChain(this, served);
  }

  /** Returns the states that can follow a state under some action. */
  default int[] successors(int state) {
    return IntStream.concat(
            Arrays.stream(successors(state, false)), Arrays.stream(successors(state, true)))
        .toArray();
  }

  /** Returns the states that can follow a state. */
  default int[] successors(int state, boolean served) {
    int post = postDecision(state, served);
    double[] chances = chances(post);
    int[] targets = new int[chances.length];
    targets(post, targets);
    return IntStream.range(0, chances.length)
        .filter(i -> chances[i] > 0)
        .map(i -> targets[i])
        .toArray();
  }
}
