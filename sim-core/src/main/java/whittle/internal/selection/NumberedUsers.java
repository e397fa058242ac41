package whittle.internal.selection;

import java.util.Arrays;
import java.util.List;
import whittle.internal.rules.ClassRanges;
import whittle.model.Population;

/** A replication's chunks, with their users numbered from 0 through the classes in order. */
public final class NumberedUsers {
  final Chunk[] chunks;
  private final int[] firsts;

  public NumberedUsers(Population population, List<Chunk> chunks) {
    this.chunks = chunks.toArray(Chunk[]::new);
    this.firsts = ClassRanges.of(population);
  }

  int count() {
    return firsts[firsts.length - 1];
  }

  /** Returns the number of a chunk's first user. */
  public int first(Chunk chunk) {
    return firsts[chunk.userClass] + chunk.first;
  }

  int mostWords() {
    return Arrays.stream(chunks).mapToInt(chunk -> chunk.states.length()).max().orElseThrow();
  }

  boolean fitBytes() {
    return Arrays.stream(chunks).allMatch(chunk -> chunk.lanes.bits() == Byte.SIZE);
  }

  public void readStates(int[] into) {
    for (Chunk chunk : chunks) {
      chunk.lanes.unpack(chunk.states, chunk.users, into, first(chunk));
    }
  }
}
