package whittle.internal.engine.users;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.engine.DelayTally;
import whittle.internal.engine.Setup;
import whittle.model.Population;

/**
 * Follows each packet of some users, spread evenly through their class, first in and first out. A
 * user holds at most a buffer of packets, so memory does not grow with the slots.
 */
final class DelaySample {
  /** The sample shrinks until its buffers hold at most this many packets. */
  private static final int MOST_PACKETS = 4_000_000;

  /** By class and block. */
  private final Followed[][][] followed;

  private List<DelayTally> tallies;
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
    int nextSize;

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

  DelaySample(Setup setup, Cohort[] cohorts, int wanted) {
    followed = new Followed[cohorts.length][][];
    for (Cohort cohort : cohorts) {
      int count = size(setup.population(), cohort.userClass, wanted);
      followed[cohort.userClass] =
          Arrays.stream(cohort.blocks)
              .map(block -> follow(block, count))
              .toArray(Followed[][]::new);
    }
    tallies = freshTallies();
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

  private static Followed[] follow(Block block, int count) {
    Cohort cohort = block.cohort;
    Stream.Builder<Followed> users = Stream.builder();
    for (long i = Math.max(0, (long) block.firstUser() * count / cohort.users - 1);
        i < count;
        i++) {
      int lane = (int) ((2 * i + 1) * cohort.users / (2L * count)) - block.firstUser();
      if (lane >= block.users) {
        break;
      }
      if (lane >= 0) {
        users.add(new Followed(lane, cohort.model.buffer(), cohort.lanes.get(block.queues, lane)));
      }
    }
    return users.build().toArray(Followed[]::new);
  }

  /** Notes what a slot did to one block. Threads may do so for different blocks at once. */
  void observe(Block block, long[] marks) {
    Cohort cohort = block.cohort;
    for (Followed user : followed[cohort.userClass][block.index]) {
      user.sending =
          cohort.lanes.isMarked(marks, user.lane) ? Math.min(user.size, cohort.service()) : 0;
      user.nextSize = cohort.lanes.get(block.queues, user.lane);
    }
  }

  /** Moves the packets, once every block has been observed. */
  void endSlot() {
    for (int k = 0; k < followed.length; k++) {
      DelayTally tally = tallies.get(k);
      for (Followed[] block : followed[k]) {
        for (Followed user : block) {
          user.send(slot, tally);
          user.receive(slot, user.nextSize - user.size);
        }
      }
    }
    slot++;
  }

  /** Returns the delays since the last call, with the packets now waiting, and starts afresh. */
  List<DelayTally> take() {
    List<DelayTally> taken = tallies;
    tallies = freshTallies();
    for (int k = 0; k < followed.length; k++) {
      for (Followed[] block : followed[k]) {
        for (Followed user : block) {
          taken
              .get(k)
              .stillWaiting(user.size, user.size == 0 ? 0 : slot - user.arrivedAt[user.head]);
        }
      }
    }
    return taken;
  }

  private List<DelayTally> freshTallies() {
    return Stream.generate(DelayTally::new).limit(followed.length).toList();
  }
}
