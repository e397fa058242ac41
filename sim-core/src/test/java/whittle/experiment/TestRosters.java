package whittle.experiment;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import whittle.model.ArrivalLaw;
import whittle.model.Bursts;
import whittle.model.Fading;
import whittle.model.Roster;
import whittle.model.StandardArms;
import whittle.model.User;

/** Seeded users who all differ. */
final class TestRosters {
  private TestRosters() {}

  static List<User> twoState(int count, long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              double bad = 0.05 + 0.35 * random.nextDouble();
              double good = 0.45 + 0.4 * random.nextDouble();
              return User.of(
                      StandardArms.twoState(
                          bad,
                          good,
                          bad + 0.4 * random.nextDouble() - 0.1 * bad,
                          good + 0.15 * random.nextDouble() - 0.05))
                  .id("p" + i)
                  .state(i % 2);
            })
        .toList();
  }

  static List<User> queues(int count, long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              int rate = 2 + random.nextInt(3);
              return User.of(
                      rate,
                      ArrivalLaw.poisson(rate * (0.12 + 0.1 * random.nextDouble())),
                      Fading.onOff(0.05 + 0.15 * random.nextDouble(), 0.5),
                      Bursts.none())
                  .id("q" + i)
                  .weight(1 + i % 3 / 2.0);
            })
        .toList();
  }

  static Roster of(List<User> users) {
    return of(Roster.builder().buffer(5), users);
  }

  static Roster of(Roster.Builder builder, List<User> users) {
    users.forEach(builder::add);
    return builder.build();
  }

  /** Returns the reference scenario's two classes, taking turns. */
  static Roster reference(int users) {
    return of(
        Roster.builder(),
        IntStream.range(0, users)
            .mapToObj(i -> User.of(i % 2 == 0 ? 5 : 10, ArrivalLaw.uniform()))
            .toList());
  }
}
