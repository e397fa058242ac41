package whittle.internal.selection;

import java.util.List;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.kernel.Bins;
import whittle.internal.kernel.Histogram;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.ServiceMask;
import whittle.internal.kernel.Span;
import whittle.model.Ties;

/**
 * Who is served, as a byte for each user: chosen by scores, counted by cell, and written as masks.
 */
final class UserChoice implements Selector.MaskWriter {
  /** A place among the candidates, a state among those tied, and whether the user is chosen. */
  static final int BYTES_PER_USER = Integer.BYTES + Short.BYTES + 1;

  final NumberedUsers users;
  final TopScores top;

  /** By user: 1 or 0. */
  final byte[] chosen;

  private final TieBreaker ties;
  private final Kernels kernels;

  // Scratch space for the chunk in hand.
  private final long[] words;
  private final Span[] wordsOf;
  private final Histogram histogram;

  UserChoice(Discipline.Inputs inputs, Ties rule, List<Chunk> chunks, Kernels kernels) {
    List<ClassModel> models = ClassModel.of(inputs.population().scenario());
    this.kernels = kernels;
    users = new NumberedUsers(inputs.population(), chunks);
    top = new TopScores(users.count());
    chosen = new byte[users.count()];
    ties =
        new TieBreaker(
            RankTable.ofTies(inputs.population().scenario(), rule), models, users, inputs.random());
    words = new long[users.mostWords()];
    wordsOf =
        chunks.stream()
            .map(chunk -> new Span(words, 0, chunk.states.length()))
            .toArray(Span[]::new);
    histogram = new Histogram(models.stream().mapToInt(ClassModel::states).max().orElseThrow());
  }

  /**
   * Chooses the users of highest score, of those above a floor. Returns false, with no choice made,
   * unless all scores are finite.
   */
  boolean takeHighest(double[] scores, int channels, double floor) {
    double cutoff = top.select(scores, channels, chosen);
    if (cutoff > floor) {
      breakTies();
    } else if (cutoff < floor) {
      TopScores.keepAbove(scores, floor, chosen);
    }
    return !Double.isNaN(cutoff);
  }

  /** Gives the places that {@link #top} has left to some of those at its cut-off. */
  void breakTies() {
    ties.choose(top.candidates(), top.candidateCount(), top.placesLeft(), chosen);
  }

  /** Overwrites {@code served} with the cells of those chosen. */
  void count(Occupancy served) {
    served.clear();
    for (int i = 0; i < wordsOf.length; i++) {
      count(users.chunks[i], wordsOf[i], served.cells(users.chunks[i].userClass));
    }
  }

  /** Has the kernel count a copy of the chunk in which all the others are in state 0. */
  private void count(Chunk chunk, Span copy, Cells served) {
    pack(chunk, words);
    int down = chunk.lanes.bits() - 1;
    int others = copy.length() * chunk.lanes.perWord();
    for (int i = 0; i < copy.length(); i++) {
      others -= Long.bitCount(words[i]);
      words[i] = chunk.states.get(i) & (words[i] - (words[i] >>> down));
    }
    kernels.of(chunk.lanes).count(copy, chunk.top(), Bins.EXACT, histogram);
    histogram.dropSpare(others);
    served.addAll(histogram.counts(), histogram.top());
  }

  private void pack(Chunk chunk, long[] mask) {
    int bits = chunk.lanes.bits();
    int first = users.first(chunk);
    int whole = chunk.users / Long.BYTES;
    if (bits == Byte.SIZE) {
      for (int word = 0; word < whole; word++) {
        mask[word] =
            (long) Kernel.EIGHT_BYTES.get(chosen, first + word * Long.BYTES) << (Byte.SIZE - 1);
      }
    } else {
      for (int pair = 0; pair < whole; pair++) {
        long eight = (long) Kernel.EIGHT_BYTES.get(chosen, first + pair * Long.BYTES);
        mask[2 * pair] = widen(eight & 0xFFFF_FFFFL);
        mask[2 * pair + 1] = widen(eight >>> Integer.SIZE);
      }
    }
    for (int user = whole * Long.BYTES, word = user / chunk.lanes.perWord();
        word < chunk.states.length();
        word++) {
      long served = 0;
      for (int bit = 0; bit < Long.SIZE && user < chunk.users; bit += bits) {
        served |= (long) chosen[first + user++] << bit;
      }
      mask[word] = served << (bits - 1);
    }
  }

  /** Returns four bytes of 0 or 1 as the top bits of four short lanes. */
  private static long widen(long bytes) {
    long pairs = (bytes | bytes << Short.SIZE) & Kernel.EVEN_DRAWS;
    return ((pairs | pairs << Byte.SIZE) & Lanes.SHORTS.ones()) << (Short.SIZE - 1);
  }

  @Override
  public void write(Chunk chunk, Kernel kernel, ServiceMask mask) {
    pack(chunk, mask.toFill(chunk.top()));
  }
}
