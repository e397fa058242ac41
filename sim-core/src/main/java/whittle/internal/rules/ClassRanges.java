package whittle.internal.rules;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import whittle.model.Population;
import whittle.model.Roster;

/** Cuts the users into ranges of one class each: the classes in order, or else a roster's rows. */
public final class ClassRanges {
  private ClassRanges() {}

  /** Returns the number of each range's first user, and then N. */
  public static int[] of(Population population) {
    int[] firsts = new int[count(population) + 1];
    Optional<Roster> roster = population.roster();
    for (int i = 1; i < firsts.length; i++) {
      firsts[i] =
          roster.isPresent()
              ? roster.get().firstUser(i)
              : firsts[i - 1] + (int) population.users(i - 1);
    }
    return firsts;
  }

  /** Returns each range's class. */
  public static int[] classes(Population population) {
    IntStream ranges = IntStream.range(0, count(population));
    return population
        .roster()
        .map(roster -> ranges.map(row -> roster.userClass(roster.firstUser(row))))
        .orElse(ranges)
        .toArray();
  }

  /** Returns each user's class. */
  public static int[] byUser(Population population) {
    int[] byUser = new int[Math.toIntExact(population.users())];
    int[] firsts = of(population);
    int[] classes = classes(population);
    for (int i = 0; i < classes.length; i++) {
      Arrays.fill(byUser, firsts[i], firsts[i + 1], classes[i]);
    }
    return byUser;
  }

  /** Returns a table by class as one by range, which shares its rows. */
  static <T> T[] byRange(Population population, T[] byClass) {
    int[] classes = classes(population);
    T[] byRange = Arrays.copyOf(byClass, classes.length);
    Arrays.setAll(byRange, i -> byClass[classes[i]]);
    return byRange;
  }

  private static int count(Population population) {
    return population.roster().map(Roster::rows).orElse(population.scenario().classes().size());
  }
}
