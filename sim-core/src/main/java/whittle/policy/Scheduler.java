package whittle.policy;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import whittle.internal.random.Streams;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.ListSelector;
import whittle.internal.selection.MaskSelector;
import whittle.internal.selection.RankTable;
import whittle.internal.selection.RosterRanks;
import whittle.internal.selection.RosterSelector;
import whittle.internal.theory.Memo;
import whittle.model.InputException;
import whittle.model.Population;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * Picks the users to serve from the caller's own queues, by counting over precomputed ranks.
 *
 * <p>A call takes O(N + ranks) time. It starts no thread and allocates nothing, except on a form's
 * first call, and when N is larger than in any earlier one. A scheduler is not safe for use by
 * several threads at once.
 */
public final class Scheduler {
  // Each form's tables are made on its first call: with a million classes, they are large.
  private final Supplier<ListSelector> list;
  private final Supplier<MaskSelector> packed;
  private final @Nullable Supplier<RosterSelector> ownUsers;

  /**
   * Prepares the ranks. The scenario's shares and alpha play a part only in {@code lp-priority}.
   *
   * @param seed decides between users who are still tied after the tie rule
   * @throws InputException if the policy has no ranks
   */
  public Scheduler(Scenario scenario, Policy policy, Ties ties, long seed) {
    this(Discipline.of(policy, ties).ranks(scenario), null, seed);
  }

  /** Likewise for a population, whose own users can then be given by their states alone. */
  public Scheduler(Population population, Policy policy, Ties ties, long seed) {
    this(Discipline.of(policy, ties).ranks(population.scenario()), population, seed);
  }

  private Scheduler(RankTable table, @Nullable Population population, long seed) {
    Streams streams = new Streams(seed);
    List<UniformRandomProvider> random = List.of(streams.next(), streams.next(), streams.next());
    list = Memo.once(() -> new ListSelector(table, random.get(0)));
    packed = Memo.once(() -> new MaskSelector(table, random.get(1)));
    ownUsers =
        population == null
            ? null
            : Memo.once(() -> RosterRanks.checked(population, table, random.get(2)));
  }

  /**
   * Moves the fast form to the vector kernel, which picks the same users sooner. The first call in
   * a JVM takes some seconds, while a thread has the kernel compiled; that thread then ends.
   *
   * @return false if this JVM cannot run that kernel, so that the scalar one stays
   */
  public boolean prepare() {
    return packed.get().useVectors();
  }

  /**
   * Fills {@code chosen} with the users to serve, in no particular order. Its length is the number
   * of channels. Those tied at the cut-off are a uniformly random subset. Under {@link
   * Scenario#atMost}, it ends with -1 for each unused channel.
   *
   * @param queues each user's state: without fading or bursts, its queue length
   * @param classes each user's class, counted from 0
   * @param chosen receives distinct indices into {@code queues}
   * @throws InputException if a length, a queue or a class is out of range
   */
  public void select(int[] queues, int[] classes, int[] chosen) {
    list.get().select(queues, classes, chosen);
  }

  /**
   * The fast form, for states that are kept as bytes, class after class. It runs on the engine's
   * scalar kernel, or after {@link #prepare} on its vector one.
   *
   * <p>Exactly {@code channels} users are served, or under {@link Scenario#atMost} no more, and
   * tied users have equal chances. Unlike in the other form they are not a uniform subset: tied
   * neighbours tend to be served together. A call allocates only when the class sizes or the width
   * of the states change.
   *
   * @param states each user's state, from 0 to 127: without fading or bursts, its queue length
   * @param classSizes the users of each class, in the order in which they stand
   * @param mask receives 1 for each user who is served, and 0 for the others
   * @throws InputException if a length or a state is out of range; the mask is then as it was
   */
  public void select(byte[] states, int[] classSizes, int channels, byte[] mask) {
    packed.get().select(states, classSizes, channels, mask);
  }

  /** The same for states that are kept as shorts. */
  public void select(short[] states, int[] classSizes, int channels, byte[] mask) {
    packed.get().select(states, classSizes, channels, mask);
  }

  /**
   * The form for a population's own users, such as those of a roster, in their order. It takes O(N)
   * time however many ranks there are. Those tied at the cut-off are a uniformly random subset.
   *
   * @param states each user's state
   * @param mask receives 1 for each user who is served, and 0 for the others
   * @return how many are served: M, or under {@link Scenario#atMost} perhaps fewer
   * @throws InputException if a length or a state is out of range; the mask is then as it was
   * @throws IllegalStateException if the scheduler was made from a scenario alone
   */
  public int select(int[] states, byte[] mask) {
    if (ownUsers == null) {
      throw new IllegalStateException(
          "this form needs a scheduler that was made from a population");
    }
    return ownUsers.get().select(states, mask);
  }
}
