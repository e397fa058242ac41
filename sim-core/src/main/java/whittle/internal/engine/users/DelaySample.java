package whittle.internal.engine.users;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
import whittle.internal.arm.PacketQueues;
import whittle.internal.engine.DelayCounts;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.selection.Chunk;
import whittle.model.Population;

/**
 * Follows each packet of some users, spread evenly through their class, first in and first out. A
 * user holds at most a buffer of packets, so memory does not grow with the slots.
 */
final class DelaySample {
  /** The sample shrinks until its buffers hold at most this many packets. */
  private static final int MOST_PACKETS = 4_000_000;

  private final List<ClassModel> models;
  private final Chunk[] chunks;
  private final Map<Chunk, Followed> followed = new HashMap<>();
  private final List<DelayTally> tallies;
  private long slot;

  /**
   * The users who are followed in one chunk.
   *
   * @param sending the packets that each sends in this slot
   */
  private record Followed(int[] lanes, int[] sending, PacketQueues queues) {}

  DelaySample(Setup setup, List<Chunk> chunks, int wanted) {
    this.models = setup.models();
    this.chunks = chunks.toArray(Chunk[]::new);
    this.tallies = Stream.generate(DelayTally::new).limit(models.size()).toList();
    for (Chunk chunk : chunks) {
      followed.put(chunk, follow(chunk, setup, size(setup.population(), chunk.userClass, wanted)));
    }
  }

  /** Returns how many users of the class are followed. */
  static int size(Population population, int userClass, int wanted) {
    int room =
        MOST_PACKETS / population.scenario().buffer() / population.scenario().classes().size();
    return (int) Math.min(Math.min(wanted, room), population.users(userClass));
  }

  /** Returns about how much heap the sample takes. */
  static long bytes(Population population, int wanted) {
    long perUser = PacketQueues.bytesPerUser(population.scenario().buffer()) + 2L * Integer.BYTES;
    return IntStream.range(0, population.scenario().classes().size())
        .mapToLong(k -> perUser * size(population, k, wanted))
        .sum();
  }

  private static Followed follow(Chunk chunk, Setup setup, int count) {
    long all = setup.population().users(chunk.userClass);
    int[] lanes =
        LongStream.range(Math.max(0, (long) chunk.first * count / all - 1), count)
            .mapToInt(i -> (int) ((2 * i + 1) * all / (2L * count)) - chunk.first)
            .takeWhile(lane -> lane < chunk.users)
            .filter(lane -> lane >= 0)
            .toArray();
    int buffer = setup.population().scenario().buffer();
    PacketQueues queues = new PacketQueues(lanes.length, buffer, lanes.length == 0 ? 0 : buffer);
    Dynamics arm = setup.models().get(chunk.userClass).arm();
    for (int i = 0; i < lanes.length; i++) {
      queues.fillTo(i, arm.level(chunk.state(lanes[i])), -1);
    }
    return new Followed(lanes, new int[lanes.length], queues);
  }

  private Followed in(Chunk chunk) {
    return Objects.requireNonNull(followed.get(chunk));
  }

  /** Notes what one chunk is about to send. Threads may do so for different chunks at once. */
  void noteService(Chunk chunk, ServiceMask mask) {
    Dynamics arm = models.get(chunk.userClass).arm();
    Followed users = in(chunk);
    for (int i = 0; i < users.lanes.length; i++) {
      int lane = users.lanes[i];
      users.sending[i] = mask.serves(chunk.lanes, lane) ? arm.sent(chunk.state(lane)) : 0;
    }
  }

  /** Moves the packets, once every user has moved. */
  void endSlot() {
    for (Chunk chunk : chunks) {
      Dynamics arm = models.get(chunk.userClass).arm();
      DelayTally tally = tallies.get(chunk.userClass);
      Followed users = in(chunk);
      for (int i = 0; i < users.lanes.length; i++) {
        for (int left = users.sending[i]; left > 0; ) {
          long delay = slot - users.queues.oldest(i);
          int taken = users.queues.takeOldest(i, left);
          tally.sent(delay, taken);
          left -= taken;
        }
        users.queues.fillTo(i, arm.level(chunk.state(users.lanes[i])), slot);
      }
    }
    slot++;
  }

  /** Returns the delays since the last call, with the packets now waiting, and starts afresh. */
  List<DelayCounts> take() {
    long[] waiting = new long[tallies.size()];
    long[] oldest = new long[tallies.size()];
    for (Chunk chunk : chunks) {
      int k = chunk.userClass;
      Followed users = in(chunk);
      for (int i = 0; i < users.lanes.length; i++) {
        waiting[k] += users.queues.length(i);
        oldest[k] =
            Math.max(oldest[k], users.queues.length(i) == 0 ? 0 : slot - users.queues.oldest(i));
      }
    }
    return IntStream.range(0, tallies.size())
        .mapToObj(k -> tallies.get(k).take(waiting[k], oldest[k]))
        .toList();
  }
}
