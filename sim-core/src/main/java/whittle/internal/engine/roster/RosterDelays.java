package whittle.internal.engine.roster;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.collections.Long2LongCounterMap;
import whittle.internal.arm.PacketQueues;
import whittle.internal.engine.DelayCounts;
import whittle.model.Population;

/** Follows each packet of some users, spread evenly through a roster, first in and first out. */
public final class RosterDelays {
  /** The batches of packets for which a user has room at first. */
  private static final int USUAL_BATCHES = 8;

  /** A user's delays in each batch of slots, as they are kept for its intervals. */
  private static final long BYTES_FOR_TALLIES = 30_000;

  private final RosterTables tables;
  private final int[] users;
  private final PacketQueues queues;

  /** By place among those users: the packets that were sent, by their delay. */
  private final Long2LongCounterMap[] tallies;

  private long slot;

  RosterDelays(RosterSetup setup, int wanted, int[] states) {
    tables = setup.tables;
    users = followed(setup.population, wanted);
    queues = new PacketQueues(users.length, setup.population.scenario().buffer(), USUAL_BATCHES);
    tallies =
        Stream.generate(() -> new Long2LongCounterMap(0))
            .limit(users.length)
            .toArray(Long2LongCounterMap[]::new);
    fill(states, -1);
  }

  /** Returns the users who are followed, in order. */
  public static int[] followed(Population population, int wanted) {
    long count = Math.min(wanted, population.users());
    return LongStream.range(0, count)
        .mapToInt(i -> (int) ((2 * i + 1) * population.users() / (2 * count)))
        .toArray();
  }

  static long bytes(Population population, int wanted) {
    return Math.min(wanted, population.users())
        * (BYTES_FOR_TALLIES + PacketQueues.bytesPerUser(population.scenario().buffer()));
  }

  /** Sends the packets of those who are served, before anybody moves. */
  void send(int[] states, byte[] served) {
    for (int i = 0; i < users.length; i++) {
      for (int left = served[users[i]] * tables.sent(users[i], states[users[i]]); left > 0; ) {
        long delay = slot - queues.oldest(i);
        int taken = queues.takeOldest(i, left);
        tallies[i].addAndGet(delay, taken);
        left -= taken;
      }
    }
  }

  /** Ends the slot, once everybody has moved. */
  void arrive(int[] states) {
    fill(states, slot++);
  }

  private void fill(int[] states, long now) {
    for (int i = 0; i < users.length; i++) {
      queues.fillTo(i, (int) tables.cost(users[i], states[users[i]], 0), now);
    }
  }

  /**
   * Returns the delays since the last call, of all those users and then of each; or none at all.
   */
  List<DelayCounts> take() {
    List<DelayCounts> each = IntStream.range(0, users.length).mapToObj(this::take).toList();
    return Stream.concat(each.stream().reduce(DelayCounts::plus).stream(), each.stream()).toList();
  }

  private DelayCounts take(int place) {
    NavigableMap<Long, Long> packets = new TreeMap<>();
    tallies[place].forEach(packets::put);
    tallies[place].clear();
    int waiting = queues.length(place);
    return new DelayCounts(
        packets,
        packets.entrySet().stream()
            .mapToDouble(entry -> (double) entry.getKey() * (double) entry.getValue())
            .sum(),
        packets.isEmpty() ? 0 : packets.lastKey(),
        waiting,
        waiting == 0 ? 0 : slot - queues.oldest(place));
  }
}
