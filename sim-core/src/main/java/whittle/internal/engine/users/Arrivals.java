package whittle.internal.engine.users;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.PaperQueue;
import whittle.internal.arm.Queue;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.UniformMap;

/** Draws one slot's arrivals for a block of users. */
public interface Arrivals {
  static Arrivals of(Queue queue, DiscreteLaw law) {
    return queue instanceof PaperQueue paper
        ? new Uniform(UniformMap.of(paper.rate()))
        : new Tabulated(law);
  }

  /**
   * Fills as many lanes as the queues have.
   *
   * @param out has room for twice the words
   */
  void draw(Kernel kernel, Span generators, UniformRandomProvider redraws, Span queues, long[] out);

  /** The kernel's draws, with the rejected ones drawn again in the order of the users. */
  record Uniform(UniformMap map) implements Arrivals {
    @Override
    public void draw(
        Kernel kernel, Span generators, UniformRandomProvider redraws, Span queues, long[] out) {
      int words = queues.length();
      if (!kernel.drawUniform(generators, map, queues, out)) {
        return;
      }
      Lanes lanes = kernel.lanes();
      int bound = map.bound();
      int group = kernel.findAtLeast(out, 0, words, bound);
      while (group < words) {
        for (int word = group; word < group + Kernel.GROUP; word++) {
          long rejected = (out[word] + lanes.reaching(bound)) & lanes.tops();
          for (; rejected != 0; rejected &= rejected - 1) {
            int lane = Long.numberOfTrailingZeros(rejected) / lanes.bits();
            lanes.set(out, word * lanes.perWord() + lane, redraws.nextInt(bound));
          }
        }
        group = kernel.findAtLeast(out, group + Kernel.GROUP, words, bound);
      }
    }
  }

  /** The kernel's bits, looked up in the law's table 16 at a time. */
  record Tabulated(DiscreteLaw law) implements Arrivals {
    @Override
    public void draw(
        Kernel kernel, Span generators, UniformRandomProvider redraws, Span queues, long[] out) {
      int words = queues.length();
      int perWord = kernel.lanes().perWord() / 4;
      kernel.drawBits(generators, out, perWord * words);
      law.sampleInPlace(out, perWord * words, redraws);
      for (int i = 0; perWord == 2 && i < words; i++) {
        out[i] = out[2 * i] | out[2 * i + 1] << Byte.SIZE;
      }
    }
  }
}
