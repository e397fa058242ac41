package whittle.internal.engine.users;

import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.engine.kernel.Kernel;
import whittle.internal.engine.kernel.Lanes;
import whittle.internal.random.DiscreteLaw;
import whittle.internal.random.UniformMap;
import whittle.internal.theory.QueueModel;

/** Draws one slot's arrivals for a block of users. */
public interface Arrivals {
  static Arrivals of(QueueModel model) {
    return model.law().isUniform()
        ? new Uniform(UniformMap.of(model.rate()))
        : new Tabulated(new DiscreteLaw(model.arrivals()));
  }

  /**
   * Fills the lanes of so many words.
   *
   * @param out has room for twice the words
   */
  void draw(Kernel kernel, long[] generators, UniformRandomProvider redraws, long[] out, int words);

  /** The kernel's draws, with the rejected ones drawn again in the order of the users. */
  record Uniform(UniformMap map) implements Arrivals {
    @Override
    public void draw(
        Kernel kernel, long[] generators, UniformRandomProvider redraws, long[] out, int words) {
      kernel.drawUniform(generators, map, out, words);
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
        Kernel kernel, long[] generators, UniformRandomProvider redraws, long[] out, int words) {
      if (kernel.lanes().bits() == Short.SIZE) {
        kernel.drawBits(generators, out, words);
        for (int i = 0; i < words; i++) {
          out[i] = four(out[i], redraws);
        }
      } else {
        kernel.drawBits(generators, out, 2 * words);
        for (int i = 0; i < words; i++) {
          out[i] = four(out[2 * i], redraws) | four(out[2 * i + 1], redraws) << Byte.SIZE;
        }
      }
    }

    private long four(long bits, UniformRandomProvider redraws) {
      return law.sample((int) bits, redraws)
          | (long) law.sample((int) (bits >>> 16), redraws) << 16
          | (long) law.sample((int) (bits >>> 32), redraws) << 32
          | (long) law.sample((int) (bits >>> 48), redraws) << 48;
    }
  }
}
