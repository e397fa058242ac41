package whittle.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import whittle.internal.limits.Limits;
import whittle.internal.lists.LazyList;
import whittle.model.Scenario;

/**
 * Whether a scenario meets the conditions of the paper's proof that the Whittle policy reaches the
 * bound as N grows. The bound itself holds regardless.
 *
 * @param uniformArrivals every class is the paper's queue
 * @param largeBuffer the buffer is twice every rate or more, and does what Assumption 1 is for
 * @param enoughChannels Assumption 2; for other arrivals, that the relaxed optimum starves nobody
 * @param notes what each failed condition means for the result, in plain words
 */
public record Assumptions(
    boolean uniformArrivals, boolean largeBuffer, boolean enoughChannels, List<String> notes) {
  private static final int MOST_NAMED = 5;

  /** Checks a scenario, given its relaxed optimum. */
  public static Assumptions of(Scenario scenario, RelaxedOptimum optimum) {
    List<ClassTheory> classes = ClassTheory.of(scenario);
    List<String> notes = new ArrayList<>();
    if (!scenario.hasQueues()) {
      return new Assumptions(false, false, false, aboutIndices(scenario, classes, notes));
    }
    boolean uniform =
        classes.stream().allMatch(each -> each.model().arm().closedForm().isPresent());
    boolean twiceTheRate =
        scenario.classes().stream().allMatch(each -> scenario.buffer() >= 2 * each.rate());
    boolean largeBuffer = twiceTheRate && (!uniform || topIndicesLead(scenario, classes));
    boolean starves =
        LazyList.where(classes, "bound", k -> optimum.classes().get(k).starves()).length > 0;
    boolean enoughChannels = uniform ? carriesTheLoad(scenario, classes) : !starves;
    if (!uniform) {
      notes.add(
          (scenario.hasLinks()
                  ? "The paper has no fading or bursts"
                  : "Arrivals are not the paper's uniform ones")
              + ", so the index is computed numerically. The bound holds, but the paper does not"
              + " prove that the Whittle policy reaches it.");
    }
    if (!largeBuffer) {
      notes.add(
          "The buffer is too small for the paper's proof (Assumption 1). The index and the bound"
              + " hold, but it is not proved that the Whittle policy reaches the bound.");
    }
    if (!enoughChannels) {
      notes.add(
          "There are too few channels for the paper's proof (Assumption 2). The bound holds"
              + (starves ? ", but only by leaving some users full and unserved" : "")
              + ". A policy may stay well above it, depending on the tie rule; read drops beside"
              + " cost.");
    }
    return new Assumptions(
        uniform, largeBuffer, enoughChannels, aboutIndices(scenario, classes, notes));
  }

  /** Returns these notes, and one for each class whose index is missing or in doubt. */
  public static List<String> aboutIndices(
      Scenario scenario, List<ClassTheory> classes, List<String> earlier) {
    List<String> notes = new ArrayList<>(earlier);
    notes.addAll(
        each(
            scenario,
            classes,
            theory -> theory.whyNotIndexable().map(why -> " is not indexable: " + why + ".")));
    notes.addAll(aboutAccuracy(scenario, classes));
    return List.copyOf(notes);
  }

  /** Returns a note for each class whose prices, and so the bound, are in doubt. */
  public static List<String> aboutAccuracy(Scenario scenario, List<ClassTheory> classes) {
    return each(
        scenario,
        classes,
        theory ->
            switch (theory.flaw()) {
              case NONE -> Optional.empty();
              case SLOW ->
                  Optional.of(
                      " forgets its state too slowly for the long-run average to be computed. Its"
                          + " index and the bound are from a discount of 1 - 1e-10, which is not"
                          + " small here, and may be far off.");
              case SPLIT ->
                  Optional.of(
                      " has, or nearly has, several recurrent classes under some policy. Above 600"
                          + " states its index may then keep only five digits, and rounding may"
                          + " decide its indexability.");
            });
  }

  /** Names each class in doubt that has such a note, or the first few of very many. */
  private static List<String> each(
      Scenario scenario, List<ClassTheory> classes, Function<ClassTheory, Optional<String>> note) {
    int most = classes.size() > Limits.CLASSES ? MOST_NAMED : Limits.CLASSES;
    int[] noted =
        Arrays.stream(ClassTheory.inDoubt(classes))
            .filter(k -> note.apply(classes.get(k)).isPresent())
            .toArray();
    List<String> notes = new ArrayList<>();
    for (int k : Arrays.copyOf(noted, Math.min(most, noted.length))) {
      String name = scenario.nameOf(k);
      notes.add(
          Character.toUpperCase(name.charAt(0))
              + name.substring(1)
              + note.apply(classes.get(k)).orElseThrow());
    }
    if (noted.length > most) {
      notes.add(String.format(Locale.ROOT, "The like holds for %,d more.", noted.length - most));
    }
    return List.copyOf(notes);
  }

  /** Returns whether d = R - 1 in each class, with each top index above every W(R - 1). */
  private static boolean topIndicesLead(Scenario scenario, List<ClassTheory> classes) {
    List<Ratio> tops = new ArrayList<>();
    List<Ratio> belowRate = new ArrayList<>();
    for (int k = 0; k < classes.size(); k++) {
      List<Ratio> index = classes.get(k).index();
      tops.add(index.get(index.size() - 1));
      belowRate.add(index.get(scenario.classes().get(k).rate() - 1));
    }
    return Collections.min(tops).compareTo(Collections.max(belowRate)) > 0;
  }

  private static boolean carriesTheLoad(Scenario scenario, List<ClassTheory> classes) {
    Ratio.Sum load = new Ratio.Sum();
    for (int k = 0; k < classes.size(); k++) {
      int rate = scenario.classes().get(k).rate();
      load.add(classes.get(k).share(), Ratio.of(rate - 1L, 2L * rate));
    }
    return Ratio.of(scenario.channelShare())
            .compareTo(Ratio.Sum.of(List.of(load)).times(Ratio.of(scenario.totalShare())))
        >= 0;
  }
}
