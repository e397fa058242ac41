package whittle.internal.arm;

import whittle.internal.guard.Heap;

/**
 * The packets of some users, first in and first out. Each user has a ring of the batches in which
 * they arrived. The rings grow together, up to a buffer of batches, when one of them is full.
 */
public final class PacketQueues {
  /** A batch is its slot of arrival, above so many bits for its packets. */
  private static final int PACKET_BITS = 16;

  private static final int PACKETS = (1 << PACKET_BITS) - 1;
  private static final int BYTES_BESIDE_THE_RING = 3 * Short.BYTES;

  private final int buffer;

  // By user.
  private final short[] heads;
  private final short[] batches;
  private final short[] lengths;

  /** By place in the ring, and then by user. */
  private long[][] rings;

  /** Makes empty queues, with room for so many batches each. */
  public PacketQueues(int users, int buffer, int room) {
    this.buffer = buffer;
    heads = new short[users];
    batches = new short[users];
    lengths = new short[users];
    rings = new long[Math.min(room, buffer)][users];
  }

  /** Returns the heap that a user takes, with room for so many batches. */
  public static int bytesPerUser(int room) {
    return Long.BYTES * room + BYTES_BESIDE_THE_RING;
  }

  public int length(int user) {
    return lengths[user];
  }

  /** Returns the slot in which the first packet of a queue that has one arrived. */
  public long oldest(int user) {
    return rings[heads[user]][user] >> PACKET_BITS;
  }

  /** Takes up to so many packets of the oldest batch, and returns how many that was. */
  public int takeOldest(int user, int most) {
    long[] heading = rings[heads[user]];
    int held = (int) heading[user] & PACKETS;
    int taken = Math.min(most, held);
    heading[user] -= taken;
    lengths[user] = (short) (lengths[user] - taken);
    if (taken == held) {
      heads[user] = (short) place(user, 1);
      batches[user]--;
    }
    return taken;
  }

  /** Adds the packets of one slot, which bring the queue to this length. */
  public void fillTo(int user, int length, long slot) {
    if (length > lengths[user]) {
      if (batches[user] == rings.length) {
        grow();
      }
      rings[place(user, batches[user]++)][user] = slot << PACKET_BITS | (length - lengths[user]);
      lengths[user] = (short) length;
    }
  }

  private int place(int user, int batch) {
    int place = heads[user] + batch;
    return place < rings.length ? place : place - rings.length;
  }

  private void grow() {
    int room = Math.min(2 * rings.length, buffer);
    long bytes = (long) bytesPerUser(room + rings.length) * heads.length;
    if (Heap.fitting(bytes) < 1) {
      throw Heap.refuse("users", "the waiting packets' ages", bytes, ", or use fewer users");
    }
    long[][] larger = new long[room][heads.length];
    for (int user = 0; user < heads.length; user++) {
      for (int batch = 0; batch < batches[user]; batch++) {
        larger[batch][user] = rings[place(user, batch)][user];
      }
      heads[user] = 0;
    }
    rings = larger;
  }
}
