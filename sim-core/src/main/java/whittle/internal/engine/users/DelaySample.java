package whittle.internal.engine.users;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.arm.ClassModel;
import whittle.internal.arm.Dynamics;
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
  private final Map<Chunk, Followed[]> followed = new HashMap<>();
  private final List<DelayTally> tallies;
  private long slot;

  /** One user's packets, as a ring of the batches in which they arrived. */
  private static final class Followed {
    final int lane;
    final long[] arrivedAt;
    final int[] packets;
    int tail;
    int head;
    int size;
    int sending;

    Followed(int lane, int buffer, int queue) {
      this.lane = lane;
      this.arrivedAt = new long[buffer];
      this.packets = new int[buffer];
      receive(-1, queue);
    }

    void send(long slot, DelayTally tally) {
      size -= sending;
      for (int left = sending; left > 0; ) {
        int taken = Math.min(left, packets[head]);
        tally.sent(slot - arrivedAt[head], taken);
        left -= taken;
        packets[head] -= taken;
        head = packets[head] == 0 ? next(head) : head;
      }
    }

    void receive(long slot, int count) {
      if (count > 0) {
        arrivedAt[tail] = slot;
        packets[tail] = count;
        tail = next(tail);
        size += count;
      }
    }

    private int next(int place) {
      return place + 1 == packets.length ? 0 : place + 1;
    }
  }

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
    long perUser = (Long.BYTES + Integer.BYTES) * (population.scenario().buffer() + 8L);
    return IntStream.range(0, population.scenario().classes().size())
        .mapToLong(k -> perUser * size(population, k, wanted))
        .sum();
  }

  private static Followed[] follow(Chunk chunk, Setup setup, int count) {
    long all = setup.population().users(chunk.userClass);
    Dynamics arm = setup.models().get(chunk.userClass).arm();
    Stream.Builder<Followed> users = Stream.builder();
    for (long i = Math.max(0, (long) chunk.first * count / all - 1); i < count; i++) {
      int lane = (int) ((2 * i + 1) * all / (2L * count)) - chunk.first;
      if (lane >= chunk.users) {
        break;
      }
      if (lane >= 0) {
        users.add(
            new Followed(
                lane, setup.population().scenario().buffer(), arm.level(chunk.state(lane))));
      }
    }
    return users.build().toArray(Followed[]::new);
  }

  private Followed[] in(Chunk chunk) {
    return Objects.requireNonNull(followed.get(chunk));
  }

  /** Notes what one chunk is about to send. Threads may do so for different chunks at once. */
  void noteService(Chunk chunk, ServiceMask mask) {
    Dynamics arm = models.get(chunk.userClass).arm();
    for (Followed user : in(chunk)) {
      user.sending = mask.serves(chunk.lanes, user.lane) ? arm.sent(chunk.state(user.lane)) : 0;
    }
  }

  /** Moves the packets, once every user has moved. */
  void endSlot() {
    for (Chunk chunk : chunks) {
      Dynamics arm = models.get(chunk.userClass).arm();
      DelayTally tally = tallies.get(chunk.userClass);
      for (Followed user : in(chunk)) {
        user.send(slot, tally);
        user.receive(slot, arm.level(chunk.state(user.lane)) - user.size);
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
      for (Followed user : in(chunk)) {
        waiting[k] += user.size;
        oldest[k] = Math.max(oldest[k], user.size == 0 ? 0 : slot - user.arrivedAt[user.head]);
      }
    }
    return IntStream.range(0, tallies.size())
        .mapToObj(k -> tallies.get(k).take(waiting[k], oldest[k]))
        .toList();
  }
}
