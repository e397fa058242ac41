package whittle.internal.selection;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.random.Subsets;
import whittle.model.InputException;

/** Lists the users to serve among a caller's own, by counting them over every rank. */
public final class ListSelector {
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
  private int[] userRanks = new int[0];

  public ListSelector(RankTable table, UniformRandomProvider random) {
    this.random = random;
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
    this.lastClass = table.ranks().length - 1;
    this.tallies = new int[table.size() * TALLIES];
    this.lowestServed = table.lowestServed();
  }

  /**
   * Fills {@code chosen}, whose length is the number of channels, and ends it with -1 for each
   * unused one.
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
      System.arraycopy(
          userRanks,
          Subsets.draw(random, userRanks, tied, served - above),
          chosen,
          above,
          served - above);
    }
    Arrays.fill(chosen, served, chosen.length, -1);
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
}
