package whittle.internal.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import whittle.model.ArrivalLaw;

/**
 * How the best policy for one user of weight 1 changes as the price of service rises from 0. Below
 * every price, all queue lengths are served; each switch then flips one of them. The class is
 * indexable if none flips twice.
 *
 * @param switches in order of price
 */
record PricePath(int buffer, List<Switch> switches) {
  private static final int CACHED_PATHS = 128;

  /** Studies ask for the same class many times, and a numeric path can take seconds. */
  private static final Map<Key, PricePath> CACHE = new LinkedHashMap<>();

  /** At this price, the best action at this queue length changes. */
  record Switch(Ratio price, int queue) {}

  private record Key(ArrivalLaw law, int rate, int buffer) {}

  static synchronized PricePath of(QueueModel model) {
    if (CACHE.size() > CACHED_PATHS) {
      CACHE.remove(CACHE.keySet().iterator().next());
    }
    return CACHE.computeIfAbsent(
        new Key(model.law(), model.rate(), model.buffer()),
        key -> new PricePath(model.buffer(), switchesOf(model)));
  }

  static synchronized void forgetAll() {
    CACHE.clear();
  }

  private static List<Switch> switchesOf(QueueModel model) {
    if (!model.law().isUniform()) {
      return new NumericIndex(model).switches();
    }
    Ratio[] index = UniformIndex.of(model.rate(), model.buffer());
    List<Switch> switches = new ArrayList<>();
    for (int queue = 0; queue < index.length; queue++) {
      switches.add(new Switch(index[queue], queue));
    }
    return List.copyOf(switches);
  }

  /** Returns the first switch from idle back to served, which an indexable class never has. */
  Optional<Switch> reversal() {
    boolean[] seen = new boolean[buffer + 1];
    for (Switch change : switches) {
      if (seen[change.queue()]) {
        return Optional.of(change);
      }
      seen[change.queue()] = true;
    }
    return Optional.empty();
  }

  /** Returns each queue length's index; only an indexable class has one. */
  List<Ratio> index() {
    return switches.stream()
        .sorted(Comparator.comparingInt(Switch::queue))
        .map(Switch::price)
        .toList();
  }

  /** Returns which queue lengths are served just below the price, or just above it. */
  boolean[] served(Ratio price, boolean above) {
    boolean[] served = new boolean[buffer + 1];
    Arrays.fill(served, true);
    int limit = above ? 0 : -1;
    for (Switch change : switches) {
      if (change.price().compareTo(price) > limit) {
        break;
      }
      served[change.queue()] ^= true;
    }
    return served;
  }
}
