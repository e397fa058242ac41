package whittle.policy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.Streams;
import whittle.internal.selection.Discipline;
import whittle.internal.selection.MaskSelector;
import whittle.internal.selection.RankTable;
import whittle.model.InputException;
import whittle.model.Scenario;
import whittle.model.Ties;

/**
 * Picks the users to serve from the caller's own queues, by counting over precomputed ranks.
 *
 * <p>A call takes O(N + ranks) time. It starts no thread and allocates nothing, except when N is
 * larger than in any earlier call. A scheduler is not safe for use by several threads at once.
 */
public final class Scheduler {
  /** Counting into several tallies in turn keeps equal neighbours from waiting on each other. */
  private static final int TALLIES = 4;

  /** So many users' cells stay in the first-level cache between two loops. */
  private static final int CHUNK = 2048;

  /** The states of the largest class, less one. */
  private final int lastState;

  private final int lastClass;

  /**
   * Each cell's rank times {@link #TALLIES}, class by class; -1 where a class has no such state.
   */
  private final int[] firstTallies;

  private final int[] tallies;
  private final int lowestServed;
  private final UniformRandomProvider random;
  private final MaskSelector packed;
  private int[] userRanks = new int[0];

  /**
   * Prepares the ranks. The scenario's shares and alpha play a part only in {@code lp-priority}.
   *
   * @param seed decides between users who are still tied after the tie rule
   * @throws InputException if the policy has no ranks
   */
  public Scheduler(Scenario scenario, Policy policy, Ties ties, long seed) {
    RankTable table = Discipline.of(policy, ties).ranks(scenario);
    int states = Arrays.stream(table.ranks()).mapToInt(row -> row.length).max().orElseThrow();
    // One more entry stands for every input that is out of range.
    this.firstTallies =
        IntStream.concat(
                Arrays.stream(table.ranks())
                    .flatMapToInt(
                        row ->
                            IntStream.range(0, states)
                                .map(state -> state < row.length ? row[state] * TALLIES : -1)),
                IntStream.of(-1))
            .toArray();
    this.lastState = states - 1;
    this.lastClass = scenario.classes().size() - 1;
    this.tallies = new int[table.size() * TALLIES];
    this.lowestServed = table.lowestServed();
    Streams streams = new Streams(seed);
    this.random = streams.next();
    this.packed = new MaskSelector(table, streams.next());
  }

  /**
   * Moves the fast form to the vector kernel, which picks the same users sooner. The first call in
   * a JVM takes some seconds, while a thread has the kernel compiled; that thread then ends.
   *
   * @return false if this JVM cannot run that kernel, so that the scalar one stays
   */
  public boolean prepare() {
    return packed.useVectors();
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
    int users = queues.length;
    if (classes.length != users) {
      throw new InputException("classes", classes.length + " given for " + users + " queues");
    }
    if (chosen.length > users) {
      throw new InputException("channels", chosen.length + " is more than the " + users + " users");
    }
    if (userRanks.length < users) {
      userRanks = new int[users];
    }
    count(queues, classes);
    int cutoff = tallies.length / TALLIES;
    int above = 0;
    int tied = 0;
    while (above + tied < chosen.length && cutoff > lowestServed) {
      above += tied;
      cutoff--;
      tied = 0;
      for (int i = 0; i < TALLIES; i++) {
        tied += tallies[cutoff * TALLIES + i];
      }
    }
    int served = Math.min(chosen.length, above + tied);
    if (served > 0) {
      collect(users, cutoff * TALLIES, chosen);
      drawTied(tied, served - above, chosen, above);
    }
    Arrays.fill(chosen, served, chosen.length, -1);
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
    packed.select(states, classSizes, channels, mask);
  }

  /** The same for states that are kept as shorts. */
  public void select(short[] states, int[] classSizes, int channels, byte[] mask) {
    packed.select(states, classSizes, channels, mask);
  }

  private void count(int[] queues, int[] classes) {
    Arrays.fill(tallies, 0);
    for (int from = 0; from < queues.length; ) {
      int to = from + Math.min(CHUNK, queues.length - from);
      findCells(queues, classes, from, to);
      int user = rankCells(from, to);
      if (user < to) {
        throw new InputException(
            "queues",
            "user "
                + user
                + " has class "
                + classes[user]
                + " and queue "
                + queues[user]
                + "; use classes 0 to "
                + lastClass
                + " and queues 0 to "
                + lastState
                + ", or to the class's last state");
      }
      from = to;
    }
  }

  /**
   * Gives the last cell to a user out of range. This loop stands alone so that C2 vectorises it.
   */
  private void findCells(int[] queues, int[] classes, int from, int to) {
    int[] cells = userRanks;
    int longest = lastState;
    int nowhere = firstTallies.length - 1;
    int last = lastClass;
    for (int user = from; user < to; user++) {
      int queue = queues[user];
      int userClass = classes[user];
      int outside = queue | (longest - queue) | userClass | (last - userClass);
      cells[user] =
          ((userClass * (longest + 1) + queue) & ~(outside >> 31)) | (nowhere & (outside >> 31));
    }
  }

  /** Turns cells into ranks and counts them, four at a time. Returns where it stopped. */
  private int rankCells(int from, int to) {
    int[] table = firstTallies;
    int[] counts = tallies;
    int[] cells = userRanks;
    int user = from;
    for (; user <= to - TALLIES; user += TALLIES) {

      int first = table[cells[user]];
      int second = table[cells[user + 1]];
      int third = table[cells[user + 2]];
      int fourth = table[cells[user + 3]];
      if ((first | second | third | fourth) < 0) {
        break;
      }
      cells[user] = first;
      cells[user + 1] = second;
      cells[user + 2] = third;
      cells[user + 3] = fourth;
      counts[first]++;
      counts[second + 1]++;
      counts[third + 2]++;
      counts[fourth + 3]++;
    }
    for (; user < to && table[cells[user]] >= 0; user++) {
      cells[user] = table[cells[user]];
      counts[cells[user]]++;
    }
    return user;
  }

  /**
   * Puts the users above the cut-off in {@code chosen}, and moves those tied at it to the front of
   * {@link #userRanks}. Each is always written and only sometimes kept, so nothing is mispredicted.
   */
  private void collect(int users, int cutoff, int[] chosen) {
    int[] ranks = userRanks;
    int above = 0;
    int tied = 0;
    for (int user = 0; user < users; user++) {
      int lead = cutoff - ranks[user];
      chosen[above] = user;
      ranks[tied] = user;
      above += lead >>> 31;
      // Only 0 has 32 leading zeros.
      tied += Integer.numberOfLeadingZeros(lead) >>> 5;
    }
  }

  /** Shuffles only as many as are taken or as are left, whichever is fewer. */
  private void drawTied(int tied, int wanted, int[] chosen, int above) {
    int draws = Math.min(wanted, tied - wanted);
    for (int i = 0; i < draws; i++) {
      int pick = i + random.nextInt(tied - i);
      int user = userRanks[pick];
      userRanks[pick] = userRanks[i];
      userRanks[i] = user;
    }
    System.arraycopy(userRanks, draws == wanted ? 0 : draws, chosen, above, wanted);
  }
}
