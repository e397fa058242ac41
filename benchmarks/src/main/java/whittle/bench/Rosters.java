package whittle.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Population;
import whittle.model.Roster;
import whittle.model.StandardArms;
import whittle.model.User;

/** Seeded users who all differ, as plain numbers and as rosters. A fifth of them are served. */
final class Rosters {
  static final int BUFFER = 20;

  private Rosters() {}

  /**
   * Returns each two-state user's chances of being good next: by state, and then idle before
   * served.
   */
  static double[][] twoState(int users) {
    SplittableRandom random = new SplittableRandom(Scenarios.SEED);
    return Stream.generate(
            () -> {
              double bad = random.nextDouble(0.05, 0.4);
              double good = random.nextDouble(0.45, 0.85);
              return new double[] {
                bad, bad + random.nextDouble(0.01, 0.3), good, good + random.nextDouble(0.005, 0.13)
              };
            })
        .limit(users)
        .toArray(double[][]::new);
  }

  static Population ofTwoState(double[][] chances) {
    Roster.Builder roster = Roster.builder().threads(1);
    Arrays.stream(chances)
        .forEach(own -> roster.add(User.of(StandardArms.twoState(own[0], own[2], own[1], own[3]))));
    return roster.build().population(channels(chances.length));
  }

  /** Returns queues that each have their own rate, Poisson arrivals and on-off fading. */
  static Population ofQueues(int users) {
    SplittableRandom random = new SplittableRandom(Scenarios.SEED);
    Roster.Builder roster = Roster.builder().threads(1).buffer(BUFFER);
    for (int user = 0; user < users; user++) {
      int rate = random.nextInt(3, 11);
      roster.add(
          User.of(
              rate,
              ArrivalLaw.poisson(rate * random.nextDouble(0.08, 0.2)),
              Fading.onOff(random.nextDouble(0.03, 0.2), random.nextDouble(0.35, 0.7)),
              Bursts.none()));
    }
    return roster.build().population(channels(users));
  }

  private static int channels(int users) {
    return Math.max(1, users / 5);
  }
}
