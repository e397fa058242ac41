package whittle.internal.selection;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.kernel.Bins;
import whittle.internal.kernel.Histogram;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.Kernels;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;
import whittle.internal.rules.Scorer;
import whittle.internal.theory.ClassOptimum;

/** Chooses by each user's own score. Every policy with a memory shares this. */
final class ScoreSelector implements Selector {
  /** A score, a place among the candidates, and whether the user is chosen. */
  public static final int BYTES_PER_USER = Double.BYTES + Integer.BYTES + 1;

  private final Scorer scorer;
  private final Chunk[] chunks;
  private final int[] firstUsers;
  private final Allocator tieRule;
  private final UniformRandomProvider random;
  private final Kernels kernels;
  private final Occupancy tied;
  private final Occupancy tiedAndServed;
  private final double[] scores;
  private final TopScores top;
  private final @Nullable ScreenedScores screened;
  private final byte[] chosen;

  // Scratch space for the chunk in hand.
  private final int[] states;
  private final long[] words;
  private final Span[] wordsOf;
  private final Histogram histogram;

  /** Takes the ranks of the tie rule alone. */
  ScoreSelector(Scorer scorer, RankTable ties, Inputs inputs) {
    List<Chunk> chunks = inputs.chunks();
    List<ClassModel> models = inputs.optimum().classes().stream().map(ClassOptimum::model).toList();
    this.scorer = scorer;
    this.chunks = chunks.toArray(Chunk[]::new);
    this.random = inputs.random();
    this.kernels = inputs.kernels();
    firstUsers = new int[models.size() + 1];
    for (Chunk chunk : chunks) {
      firstUsers[chunk.userClass + 1] = firstUser(chunk) + chunk.users;
    }
    tieRule = Allocator.atRandom(ties, random);
    tied = Occupancy.empty(models);
    tiedAndServed = Occupancy.empty(models);
    scores = new double[firstUsers[models.size()]];
    top = new TopScores(scores.length);
    chosen = new byte[scores.length];
    words = new long[chunks.stream().mapToInt(chunk -> chunk.states.length()).max().orElseThrow()];
    wordsOf =
        chunks.stream()
            .map(chunk -> new Span(words, 0, chunk.states.length()))
            .toArray(Span[]::new);
    states = new int[words.length * Lanes.BYTES.perWord()];
    boolean narrow = chunks.stream().allMatch(chunk -> chunk.lanes.bits() == Byte.SIZE);
    screened =
        scorer
            .screen()
            .filter(screen -> narrow)
            .map(screen -> new ScreenedScores(screen, top, this.chunks, words.length))
            .orElse(null);
    histogram = new Histogram(models.stream().mapToInt(ClassModel::states).max().orElseThrow());
  }

  @Override
  public void select(Occupancy counts, long channels, Occupancy served) {
    if (screened != null) {
      screened.select(scores, (int) channels, chosen);
    } else {
      for (Chunk chunk : chunks) {
        chunk.lanes.unpack(chunk.states, states);
        scorer.score(chunk.userClass, firstUser(chunk), chunk.users, states, chosen, scores);
      }
      top.select(scores, (int) channels, chosen);
    }
    chooseTied();
    served.clear();
    for (int i = 0; i < chunks.length; i++) {
      countChosen(chunks[i], wordsOf[i], served.cells(chunks[i].userClass));
    }
  }

  private int firstUser(Chunk chunk) {
    return firstUsers[chunk.userClass] + chunk.first;
  }

  /**
   * Applies the tie rule by cell, then takes each user with chance (still wanted) / (still to
   * come): Knuth's selection sampling.
   */
  private void chooseTied() {
    tied.clear();
    for (int i = 0, at = 0; i < top.tiedCount(); i++) {
      at = chunkOf(top.tied(i), at);
      tied.cells(chunks[at].userClass)
          .add(chunks[at].state(top.tied(i) - firstUser(chunks[at])), 1);
    }
    tieRule.allocate(tied, top.placesLeft(), tiedAndServed);
    for (int i = 0, at = 0; i < top.tiedCount(); i++) {
      at = chunkOf(top.tied(i), at);
      int state = chunks[at].state(top.tied(i) - firstUser(chunks[at]));
      Cells toCome = tied.cells(chunks[at].userClass);
      Cells wanted = tiedAndServed.cells(chunks[at].userClass);
      int taken = (random.nextInt((int) toCome.get(state)) - (int) wanted.get(state)) >>> 31;
      toCome.add(state, -1);
      wanted.add(state, -taken);
      chosen[top.tied(i)] = (byte) taken;
    }
  }

  private int chunkOf(int user, int from) {
    int at = from;
    while (user >= firstUser(chunks[at]) + chunks[at].users) {
      at++;
    }
    return at;
  }

  /** Has the kernel count a copy of the chunk in which all the others are in state 0. */
  private void countChosen(Chunk chunk, Span copy, Cells served) {
    packChosen(chunk, words);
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

  private void packChosen(Chunk chunk, long[] mask) {
    int bits = chunk.lanes.bits();
    int first = firstUser(chunk);
    int whole = bits == Byte.SIZE ? chunk.users / Long.BYTES : 0;
    for (int word = 0; word < whole; word++) {
      mask[word] =
          (long) Kernel.EIGHT_BYTES.get(chosen, first + word * Long.BYTES) << (Byte.SIZE - 1);
    }
    for (int word = whole, user = whole * Long.BYTES; word < chunk.states.length(); word++) {
      long served = 0;
      for (int bit = 0; bit < Long.SIZE && user < chunk.users; bit += bits) {
        served |= (long) chosen[first + user++] << bit;
      }
      mask[word] = served << (bits - 1);
    }
  }

  @Override
  public MaskWriter maskWriter() {
    return (chunk, kernel, mask) -> packChosen(chunk, mask.toFill(chunk.top()));
  }
}
