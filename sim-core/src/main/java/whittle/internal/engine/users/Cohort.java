package whittle.internal.engine.users;

import whittle.internal.engine.Setup;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;
import whittle.internal.random.Streams;
import whittle.internal.theory.QueueModel;

/** The users of one class, in blocks that lie end to end, so that the processor fetches ahead. */
final class Cohort {
  /** A block's queues, marks and arrivals fit the first-level cache together. */
  private static final int BLOCK_WORDS = 1024;

  /** G1 begins a large array on a cache line, and its header fills the first two words of that. */
  private static final int LEAD_WORDS = 6;

  final int userClass;
  final QueueModel model;
  final Lanes lanes;
  final Arrivals arrivals;
  final int users;
  final int blockUsers;
  final Block[] blocks;

  /** Each block's users by queue length, from its {@link Block#offset} up to its longest queue. */
  final int[] histograms;

  Cohort(Setup setup, int userClass, Streams streams) {
    this.userClass = userClass;
    this.model = setup.models().get(userClass);
    this.lanes = lanes(model);
    this.arrivals = Arrivals.of(model);
    this.users = Math.toIntExact(setup.population().users(userClass));
    this.blockUsers = blockUsers(model);
    this.blocks = new Block[(users - 1) / blockUsers + 1];
    this.histograms = new int[blocks.length * (model.buffer() + 1)];
    Span queues =
        new Span(new long[LEAD_WORDS + lanes.wordsFor(users)], LEAD_WORDS, lanes.wordsFor(users));
    long[] generators = streams.state(blocks.length * Kernel.STATE_WORDS);
    for (int i = 0; i < blocks.length; i++) {
      int size = Math.min(blockUsers, users - i * blockUsers);
      Span own = queues.slice(i * lanes.wordsFor(blockUsers), lanes.wordsFor(size));
      blocks[i] =
          new Block(
              this,
              i,
              size,
              own,
              new Span(generators, i * Kernel.STATE_WORDS, Kernel.STATE_WORDS),
              streams);
    }
    place(setup.start().row(userClass));
  }

  static Lanes lanes(QueueModel model) {
    return Lanes.holding(model.buffer() + model.mostArrivals());
  }

  /** Grows blocks for a large buffer, so that their histograms take at most a byte per user. */
  static int blockUsers(QueueModel model) {
    Lanes lanes = lanes(model);
    int words = Math.max(BLOCK_WORDS, lanes.wordsFor(Integer.BYTES * (model.buffer() + 1)));
    return words * lanes.perWord();
  }

  /** Returns about how much heap the class takes. */
  static long bytes(QueueModel model, long users) {
    long blocks = (users - 1) / blockUsers(model) + 1;
    long perBlock = Integer.BYTES * (model.buffer() + 1L) + Long.BYTES * Kernel.STATE_WORDS + 200;
    return users * lanes(model).bits() / Byte.SIZE + blocks * perBlock;
  }

  /** Returns the most that a served user sends: no queue can use more than the buffer. */
  int service() {
    return Math.min(model.rate(), model.buffer());
  }

  int queue(int user) {
    return lanes.get(blocks[user / blockUsers].queues, user % blockUsers);
  }

  /** Gives the users these queue lengths, shortest first. */
  private void place(double[] usersByQueue) {
    int queue = 0;
    long left = (long) usersByQueue[0];
    for (Block block : blocks) {
      for (int user = 0; user < block.users; ) {
        while (left == 0) {
          left = (long) usersByQueue[++queue];
        }
        int run = (int) Math.min(left, block.users - user);
        for (int i = user; queue > 0 && i < user + run; i++) {
          int bit = i * lanes.bits();
          block.queues.array()[block.queues.from() + bit / Long.SIZE] |= (long) queue << bit;
        }
        histograms[block.offset() + queue] = run;
        block.top = queue;
        user += run;
        left -= run;
      }
    }
  }
}
