package whittle.internal.engine.users;

import java.util.List;
import java.util.function.BiConsumer;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.rules.ClassRanges;
import whittle.internal.selection.Chunk;

/** Keeps each user's state and action of the last slot, packed as the engine has them. */
public final class LastSlot implements BiConsumer<Chunk, ServiceMask> {
  private final int[] firsts;
  private final Lanes[] lanes;

  /** By class: each user's state, with its lane's top bit set if it was served. */
  private final long[][] words;

  /** By class and such a lane. */
  private final double[][] costs;

  public LastSlot(Setup setup) {
    List<ClassModel> models = setup.models();
    firsts = ClassRanges.of(setup.population());
    lanes = models.stream().map(model -> Mover.lanes(model.arm())).toArray(Lanes[]::new);
    words = new long[lanes.length][];
    costs = new double[lanes.length][];
    for (int k = 0; k < lanes.length; k++) {
      ClassModel model = models.get(k);
      int served = 1 << (lanes[k].bits() - 1);
      words[k] = new long[lanes[k].wordsFor(firsts[k + 1] - firsts[k])];
      costs[k] = new double[served + model.states()];
      for (int state = 0; state < model.states(); state++) {
        costs[k][state] = model.weight() * model.arm().cost(state, false);
        costs[k][served + state] = model.weight() * model.arm().cost(state, true);
      }
    }
  }

  /** Notes a chunk just before it moves. Threads may do so for different chunks at once. */
  @Override
  public void accept(Chunk chunk, ServiceMask mask) {
    long[] into = words[chunk.userClass];
    int first = chunk.first / chunk.lanes.perWord();
    long tops = chunk.lanes.tops();
    for (int i = 0; i < chunk.states.length(); i++) {
      into[first + i] = chunk.states.get(i) | (mask.word(i) & tops);
    }
  }

  public void readCosts(double[] into) {
    for (int k = 0; k < lanes.length; k++) {
      for (int user = firsts[k]; user < firsts[k + 1]; user++) {
        into[user] = costs[k][lane(k, user)];
      }
    }
  }

  public void readServed(byte[] into) {
    for (int k = 0; k < lanes.length; k++) {
      for (int user = firsts[k]; user < firsts[k + 1]; user++) {
        into[user] = (byte) (lane(k, user) >>> (lanes[k].bits() - 1));
      }
    }
  }

  private int lane(int userClass, int user) {
    long bit = (long) (user - firsts[userClass]) * lanes[userClass].bits();
    return (int) (words[userClass][(int) (bit >>> 6)] >>> bit) & lanes[userClass].mask();
  }
}
