package whittle.internal.episode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import whittle.internal.measure.UserSums;
import whittle.internal.series.Moments;
import whittle.stats.Estimate;

/** What some episodes showed besides their totals. Costs are per user. */
public final class EpisodeTally {
  /** Each slot's cost, and then the last state's. */
  final Moments[] bySlot;

  final Moments[] byClass;
  final Moments meanDistance = new Moments();
  final Moments largestDistance = new Moments();
  private final boolean hasDistances;

  /** Present for a roster: each user's totals, with an episode as one slot. */
  final Optional<UserSums> users;

  EpisodeTally(int slots, int classes, boolean hasDistances, Optional<UserSums> users) {
    this.hasDistances = hasDistances;
    this.users = users;
    bySlot = Stream.generate(Moments::new).limit(slots + 1L).toArray(Moments[]::new);
    byClass = Stream.generate(Moments::new).limit(classes).toArray(Moments[]::new);
  }

  /** Adds other episodes, and returns this tally. */
  EpisodeTally plus(EpisodeTally other) {
    IntStream.range(0, bySlot.length).forEach(slot -> bySlot[slot].addAll(other.bySlot[slot]));
    IntStream.range(0, byClass.length).forEach(k -> byClass[k].addAll(other.byClass[k]));
    meanDistance.addAll(other.meanDistance);
    largestDistance.addAll(other.largestDistance);
    users.ifPresent(sums -> sums.plus(other.users.orElseThrow()));
    return this;
  }

  /** Returns each slot's cost, with no discount. */
  public List<Estimate> slotCosts() {
    return Arrays.stream(bySlot).limit(bySlot.length - 1L).map(Moments::estimate).toList();
  }

  public Estimate finalCost() {
    return bySlot[bySlot.length - 1].estimate();
  }

  /** Returns each class's total per user of its own. The users of a roster are one class. */
  public List<Estimate> classCosts() {
    return Arrays.stream(byClass).map(Moments::estimate).toList();
  }

  /** Returns each user's sums, if they are those of a roster. Their costs are weighted. */
  public Optional<UserSums> users() {
    return users;
  }

  /** Returns the L1 distance to the fluid path after a slot, as a mean over the slots. */
  public Optional<Estimate> meanDistance() {
    return Optional.of(meanDistance).filter(any -> hasDistances).map(Moments::estimate);
  }

  public Optional<Estimate> largestDistance() {
    return Optional.of(largestDistance).filter(any -> hasDistances).map(Moments::estimate);
  }
}
