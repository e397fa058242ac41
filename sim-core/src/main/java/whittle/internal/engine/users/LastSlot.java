package whittle.internal.engine.users;

import java.util.function.BiConsumer;
import whittle.internal.arm.ClassModel;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.rules.ClassRanges;
import whittle.internal.selection.Chunk;

/** Keeps each user's state and action of the last slot, as plain copies of the engine's words. */
public final class LastSlot implements BiConsumer<Chunk, ServiceMask> {
  /** A lane for the state and one for the mask, each of up to two bytes. */
  public static final int BYTES_PER_USER = 2 * Short.BYTES;

  private final int[] firsts;

  /** By class, in the order of the users. */
  private final Copy[][] copies;

  /** By class, action and state. */
  private final double[][][] costs;

  private record Copy(Chunk chunk, ServiceMask mask) {}

  public LastSlot(Setup setup) {
    firsts = ClassRanges.of(setup.population());
    copies = new Copy[setup.models().size()][];
    costs = new double[copies.length][][];
    for (int k = 0; k < copies.length; k++) {
      ClassModel model = setup.models().get(k);
      copies[k] =
          Chunk.of(k, firsts[k + 1] - firsts[k], Mover.lanes(model.arm()), model.states()).stream()
              .map(chunk -> new Copy(chunk, new ServiceMask(chunk.states.length())))
              .toArray(Copy[]::new);
      costs[k] =
          new double[][] {
            model.byState(state -> model.weight() * model.arm().cost(state, false)),
            model.byState(state -> model.weight() * model.arm().cost(state, true))
          };
    }
  }

  /** Notes a chunk just before it moves. Threads may do so for different chunks at once. */
  @Override
  public void accept(Chunk chunk, ServiceMask mask) {
    Copy[] ofClass = copies[chunk.userClass];
    Copy copy = ofClass[chunk.first / ofClass[0].chunk.users];
    chunk.states.copyTo(copy.chunk.states);
    copy.mask.copyFrom(mask, chunk.states, copy.chunk.states);
  }

  public void readCosts(double[] into) {
    for (int k = 0; k < copies.length; k++) {
      for (Copy copy : copies[k]) {
        for (int user = 0; user < copy.chunk.users; user++) {
          into[firsts[k] + copy.chunk.first + user] =
              costs[k][action(copy, user)][copy.chunk.state(user)];
        }
      }
    }
  }

  public void readServed(byte[] into) {
    for (int k = 0; k < copies.length; k++) {
      for (Copy copy : copies[k]) {
        for (int user = 0; user < copy.chunk.users; user++) {
          into[firsts[k] + copy.chunk.first + user] = (byte) action(copy, user);
        }
      }
    }
  }

  private static int action(Copy copy, int user) {
    return copy.mask.bit(copy.chunk.lanes, user);
  }
}
