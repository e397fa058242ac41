package whittle.internal.engine.users;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import whittle.internal.arm.Cells;
import whittle.internal.arm.Dynamics;
import whittle.internal.engine.Setup;
import whittle.internal.kernel.Generators;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;
import whittle.internal.random.Streams;
import whittle.internal.selection.Chunk;

/**
 * A chunk of users with its own random streams. Streams belong to chunks and not to threads or
 * vector lanes, so results depend on neither.
 *
 * @param redraws supplies the few draws that the kernel's 16 bits do not decide
 */
record SeededChunk(Chunk chunk, Mover mover, Span generators, UniformRandomProvider redraws) {
  /** The objects of one chunk, without their arrays. */
  private static final int OBJECT_BYTES = 200;

  /** Returns a class's chunks, with its users placed at the start, lowest state first. */
  static List<SeededChunk> of(Setup setup, int userClass, Streams streams) {
    Mover mover = setup.laws().get(userClass).shared(Mover.class, Mover::of);
    Dynamics arm = setup.models().get(userClass).arm();
    List<Chunk> chunks =
        Chunk.of(
            userClass,
            Math.toIntExact(setup.population().users(userClass)),
            Mover.lanes(arm),
            arm.states());
    Span generators = Generators.of(streams, chunks.size());
    Cells start = setup.start().cells(userClass);
    List<SeededChunk> seeded = new ArrayList<>();
    int state = 0;
    long left = (long) start.get(0);
    for (Chunk chunk : chunks) {
      for (int user = 0; user < chunk.users; ) {
        while (left == 0) {
          left = (long) start.get(++state);
        }
        int run = (int) Math.min(left, chunk.users - user);
        chunk.place(user, run, state);
        user += run;
        left -= run;
      }
      Span own = generators.slice(seeded.size() * Generators.WORDS, Generators.WORDS);
      mover.arrange(own);
      seeded.add(new SeededChunk(chunk, mover, own, streams.next()));
    }
    return seeded;
  }

  /** Returns about how much heap the chunks of so many users take. */
  static long bytes(Dynamics arm, long users) {
    Lanes lanes = Mover.lanes(arm);
    long chunks = (users - 1) / Chunk.capacity(lanes, arm.states()) + 1;
    long perChunk =
        (long) Integer.BYTES * arm.states() + Long.BYTES * Generators.WORDS + OBJECT_BYTES;
    return users * lanes.bits() / Byte.SIZE + chunks * perChunk;
  }
}
