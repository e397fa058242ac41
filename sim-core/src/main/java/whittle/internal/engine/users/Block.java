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
import whittle.internal.selection.Strip;

/**
 * A strip of users with its own random streams. Streams belong to blocks and not to threads or
 * vector lanes, so results depend on neither.
 *
 * @param redraws supplies the few draws that the kernel's 16 bits do not settle
 */
record Block(Strip strip, Mover mover, Span generators, UniformRandomProvider redraws) {
  /** Returns a class's blocks, with its users placed at the start, lowest state first. */
  static List<Block> of(Setup setup, int userClass, Streams streams) {
    Mover mover = Mover.of(setup.laws().get(userClass));
    Dynamics arm = setup.models().get(userClass).arm();
    List<Strip> strips =
        Strip.of(
            userClass,
            Math.toIntExact(setup.population().users(userClass)),
            Mover.lanes(arm),
            arm.states());
    Span generators = Generators.of(streams, strips.size());
    Cells start = setup.start().cells(userClass);
    List<Block> blocks = new ArrayList<>();
    int state = 0;
    long left = (long) start.get(0);
    for (Strip strip : strips) {
      for (int user = 0; user < strip.users; ) {
        while (left == 0) {
          left = (long) start.get(++state);
        }
        int run = (int) Math.min(left, strip.users - user);
        strip.place(user, run, state);
        user += run;
        left -= run;
      }
      Span own = generators.slice(blocks.size() * Generators.WORDS, Generators.WORDS);
      mover.arrange(own);
      blocks.add(new Block(strip, mover, own, streams.next()));
    }
    return blocks;
  }

  /** Returns about how much heap the blocks of so many users take. */
  static long bytes(Dynamics arm, long users) {
    Lanes lanes = Mover.lanes(arm);
    long blocks = (users - 1) / Strip.capacity(lanes, arm.states()) + 1;
    long perBlock = (long) Integer.BYTES * arm.states() + Long.BYTES * Generators.WORDS + 200;
    return users * lanes.bits() / Byte.SIZE + blocks * perBlock;
  }
}
