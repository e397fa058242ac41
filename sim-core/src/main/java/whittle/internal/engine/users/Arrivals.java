package whittle.internal.engine.users;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Dynamics;
import whittle.internal.kernel.ByteLaw;
import whittle.internal.kernel.Draws;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.kernel.Span;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.UniformMap;

/** Draws one slot's arrivals for a chunk of plain queues, and has the kernel add them. */
interface Arrivals {
  static Arrivals of(Dynamics queue, DiscreteLaw law) {
    return queue.closedForm().isPresent()
        ? new UniformArrivals(UniformMap.of(queue.closedForm().get().rate()))
        : Mover.lanes(queue).bits() == Byte.SIZE
            ? new Narrow(law, new ByteLaw(law))
            : new Wide(law);
  }

  /**
   * Does {@link Kernel#advance}, spare lanes and all, with arrivals that it leaves in {@link
   * Draws#values}.
   */
  int advance(SeededChunk seeded, ServiceMask mask, int amount, Kernel kernel, Draws draws);

  /** Puts a new chunk's generators in the order in which {@link #advance} uses them. */
  default void arrange(Span generators) {}

  /** The kernel's bits, looked up in the law's table 16 at a time, for short lanes. */
  record Wide(DiscreteLaw law) implements Arrivals {
    @Override
    public int advance(
        SeededChunk seeded, ServiceMask mask, int amount, Kernel kernel, Draws draws) {
      long[] out = draws.values;
      Span queues = seeded.chunk().states;
      kernel.drawBits(seeded.generators(), out, queues.length());
      law.sampleInPlace(out, queues.length(), seeded.redraws());
      return kernel.advance(queues, mask, amount, out);
    }
  }

  /**
   * The same for byte lanes. A word's even lanes come from an even generator, and its odd ones from
   * the next.
   */
  record Narrow(DiscreteLaw law, ByteLaw table) implements Arrivals {
    private static final int HALF = Kernel.GROUP / 2;

    /**
     * With the even generators in one half and the odd in the other, no lanes need to be crossed.
     */
    @Override
    public void arrange(Span generators) {
      long[] given =
          Arrays.copyOfRange(
              generators.array(), generators.from(), generators.from() + generators.length());
      for (int i = 0; i < given.length; i++) {
        int generator = i % Kernel.GROUP;
        generators
                .array()[generators.from() + i - generator + generator / 2 + generator % 2 * HALF] =
            given[i];
      }
    }

    @Override
    public int advance(
        SeededChunk seeded, ServiceMask mask, int amount, Kernel kernel, Draws draws) {
      int words = seeded.chunk().states.length();
      kernel.drawBits(seeded.generators(), draws.bits, 2 * words);
      kernel.lookUp(table, draws, words);
      for (int first = 0; first < words; first += Long.SIZE) {
        for (long left = draws.toRedraw[first / Long.SIZE]; left != 0; left &= left - 1) {
          decide(
              first + Long.numberOfTrailingZeros(left), draws.bits, draws.values, seeded.redraws());
        }
      }
      return kernel.advance(seeded.chunk().states, mask, amount, draws.values);
    }

    /** Decides a word's even lanes, and then its odd ones, with no branch between the two. */
    private void decide(int word, long[] bits, long[] out, UniformRandomProvider redraws) {
      long values = out[word];
      long evenTops = Lanes.SHORTS.tops() >>> Byte.SIZE;
      do {
        int odd = (int) (((values & evenTops) - 1) >>> 63);
        int bit =
            Long.numberOfTrailingZeros((values >>> (Byte.SIZE * odd)) & evenTops) & -Short.SIZE;
        int lane = bit + Byte.SIZE * odd;
        int prefix = (int) (bits[2 * word - (word & (HALF - 1)) + odd * HALF] >>> bit);
        values = (values & ~(0xFFL << lane)) | (long) law.sample(prefix, redraws) << lane;
      } while ((values & Lanes.BYTES.tops()) != 0);
      out[word] = values;
    }
  }
}
