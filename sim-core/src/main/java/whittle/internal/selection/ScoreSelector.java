package whittle.internal.selection;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import whittle.internal.arm.Cells;
import whittle.internal.arm.ClassModel;
import whittle.internal.kernel.Kernel;
import whittle.internal.kernel.KernelSet;
import whittle.internal.kernel.Lanes;
import whittle.internal.kernel.Span;
import whittle.internal.rules.Scorer;
import whittle.internal.theory.ClassOptimum;

/** Chooses by each user's own score. Every policy with a memory shares this. */
final class ScoreSelector implements Selector {
  /** A score, a place among the candidates, and whether the user is chosen. */
  public static final int BYTES_PER_USER = Double.BYTES + Integer.BYTES + 1;

  private final Scorer scorer;
  private final Strip[] strips;
  private final int[] firstUsers;
  private final Allocator tieRule;
  private final UniformRandomProvider random;
  private final KernelSet kernels;
  private final Occupancy tied;
  private final Occupancy tiedAndServed;
  private final double[] scores;
  private final TopScores top;
  private final @Nullable ScreenedScores screened;
  private final byte[] chosen;

  // Scratch space for the strip in hand.
  private final int[] states;
  private final long[] words;
  private final Span[] wordsOf;
  private final int[] counts;

  /** Takes the ranks of the tie rule alone. */
  ScoreSelector(Scorer scorer, RankTable ties, Inputs inputs) {
    List<Strip> strips = inputs.strips();
    List<ClassModel> models = inputs.optimum().classes().stream().map(ClassOptimum::model).toList();
    this.scorer = scorer;
    this.strips = strips.toArray(Strip[]::new);
    this.random = inputs.random();
    this.kernels = inputs.kernels();
    firstUsers = new int[models.size() + 1];
    for (Strip strip : strips) {
      firstUsers[strip.userClass + 1] = firstUser(strip) + strip.users;
    }
    tieRule = Allocator.atRandom(ties, random);
    tied = Occupancy.empty(models);
    tiedAndServed = Occupancy.empty(models);
    scores = new double[firstUsers[models.size()]];
    top = new TopScores(scores.length);
    chosen = new byte[scores.length];
    words = new long[strips.stream().mapToInt(strip -> strip.states.length()).max().orElseThrow()];
    wordsOf =
        strips.stream()
            .map(strip -> new Span(words, 0, strip.states.length()))
            .toArray(Span[]::new);
    states = new int[words.length * Lanes.BYTES.perWord()];
    boolean narrow = strips.stream().allMatch(strip -> strip.lanes.bits() == Byte.SIZE);
    screened =
        scorer
            .screen()
            .filter(screen -> narrow)
            .map(screen -> new ScreenedScores(screen, top, this.strips, words.length))
            .orElse(null);
    counts = new int[models.stream().mapToInt(ClassModel::states).max().orElseThrow()];
  }

  @Override
  public void choose(Occupancy present, long channels, Occupancy served) {
    if (screened != null) {
      screened.select(scores, (int) channels, chosen);
    } else {
      for (Strip strip : strips) {
        strip.lanes.unpack(strip.states, states);
        scorer.score(strip.userClass, firstUser(strip), strip.users, states, chosen, scores);
      }
      top.select(scores, (int) channels, chosen);
    }
    chooseTied();
    served.clear();
    for (int i = 0; i < strips.length; i++) {
      countChosen(strips[i], wordsOf[i], served.cells(strips[i].userClass));
    }
  }

  private int firstUser(Strip strip) {
    return firstUsers[strip.userClass] + strip.first;
  }

  /**
   * Applies the tie rule by cell, then takes each user with chance (still wanted) / (still to
   * come).
   */
  private void chooseTied() {
    tied.clear();
    for (int i = 0, at = 0; i < top.tiedCount(); i++) {
      at = stripOf(top.tied(i), at);
      tied.cells(strips[at].userClass)
          .add(strips[at].state(top.tied(i) - firstUser(strips[at])), 1);
    }
    tieRule.allocate(tied, top.placesLeft(), tiedAndServed);
    for (int i = 0, at = 0; i < top.tiedCount(); i++) {
      at = stripOf(top.tied(i), at);
      int state = strips[at].state(top.tied(i) - firstUser(strips[at]));
      Cells toCome = tied.cells(strips[at].userClass);
      Cells wanted = tiedAndServed.cells(strips[at].userClass);
      int taken = (random.nextInt((int) toCome.get(state)) - (int) wanted.get(state)) >>> 31;
      toCome.add(state, -1);
      wanted.add(state, -taken);
      chosen[top.tied(i)] = (byte) taken;
    }
  }

  private int stripOf(int user, int from) {
    int at = from;
    while (user >= firstUser(strips[at]) + strips[at].users) {
      at++;
    }
    return at;
  }

  /** Has the kernel count a copy of the strip in which all the others are in state 0. */
  private void countChosen(Strip strip, Span copy, Cells served) {
    packChosen(strip, words);
    int down = strip.lanes.bits() - 1;
    int others = copy.length() * strip.lanes.perWord();
    for (int i = 0; i < copy.length(); i++) {
      others -= Long.bitCount(words[i]);
      words[i] = strip.states.get(i) & (words[i] - (words[i] >>> down));
    }
    int last = kernels.of(strip.lanes).count(copy, strip.top(), null, counts, 0);
    counts[0] -= others;
    served.addAll(counts, 0, last);
  }

  private void packChosen(Strip strip, long[] marks) {
    int bits = strip.lanes.bits();
    int first = firstUser(strip);
    int whole = bits == Byte.SIZE ? strip.users / Long.BYTES : 0;
    for (int word = 0; word < whole; word++) {
      marks[word] =
          (long) Kernel.EIGHT_BYTES.get(chosen, first + word * Long.BYTES) << (Byte.SIZE - 1);
    }
    for (int word = whole, user = whole * Long.BYTES; word < strip.states.length(); word++) {
      long served = 0;
      for (int bit = 0; bit < Long.SIZE && user < strip.users; bit += bits) {
        served |= (long) chosen[first + user++] << bit;
      }
      marks[word] = served << (bits - 1);
    }
  }

  @Override
  public Marker marker() {
    return (strip, kernel, marks) -> packChosen(strip, marks.toFill());
  }
}
